-- Each line's bounds, whether it is in doubt, and how both came about in words.
with gaps as (
    select
        pricing_id,
        sum(gap_hours) as gap_hours,
        {{ whole_sum('gap_kwh') }} as gap_kwh,
        range_agg(missing_days) as missing_days,
        bool_or(limit_kw is null) as lacks_limit,
        string_agg(
            distinct {{ plain('limit_kw', 3) }}
            || case when is_limit_from_peak then ' kW (the highest known power)' else ' kW (the MIC)' end,
            ' or '
        ) as limits,
        max(loss_factor) as loss_factor
    from {{ ref('int_runs_bounded') }}
    where missing_days is not null
    group by pricing_id
),

sentences as (
    select
        lines.*,
        case
            when gaps.pricing_id is not null and lines.crossing_kwh is null
                then 'Our data gives ' || {{ kwh_text('lines.low_kwh') }} || '.'
        end as found,
        'Reads wholly inside the line give ' || {{ kwh_text('lines.inside_kwh') }} || '. Any part of another '
        || {{ kwh_text('lines.crossing_kwh') }} || ', read for ' || {{ days_text('lines.crossing_days') }}
        || ', may belong to it too.' as crossing,
        'Data is missing for ' || {{ plain('gaps.gap_hours', 2) }}
        || case when gaps.gap_hours = 1 then ' hour' else ' hours' end
        || ' (' || {{ days_text('gaps.missing_days') }} || '). '
        || case
            when gaps.gap_kwh = 0 then 'None of the timeslot falls on those days.'
            when gaps.gap_kwh is not null
                then
                    'At ' || trim_scale(build.gap_ceiling) || ' x ' || gaps.limits
                    || coalesce(' and a loss factor of ' || trim_scale(gaps.loss_factor), '')
                    || ', that is at most ' || {{ kwh_text('gaps.gap_kwh') }} || '.'
            when gaps.lacks_limit then 'With no MIC and no known power, nothing limits what was used then.'
            else 'A loss factor is missing, so nothing limits what that comes to.'
        end as gap,
        case
            when lines.price_spread > 0
                then
                    'No midnight reading says how ' || {{ kwh_text('lines.unplaced_kwh') }}
                    || ' divides between the line''s rates.'
        end as unplaced,
        'So the line has ' || coalesce(
            {{ plain('lines.low_kwh', 3) }} || ' to ' || {{ kwh_text('lines.high_kwh') }},
            'at least ' || {{ kwh_text('lines.low_kwh') }}
        ) || coalesce(
            ', and costs ' || coalesce(
                lines.low_amount || ' to ' || lines.high_amount,
                'at least ' || lines.low_amount,
                'at most ' || lines.high_amount
            ) || ' before VAT',
            ''
        ) || '.' as bounds,
        case
            when lines.read_set_id is not null
                then
                    lines.set_line_count || ' lines bill exactly the days of these reads ('
                    || {{ days_text('lines.set_days') }} || '), which come to ' || {{ kwh_text('lines.set_kwh') }}
                    || '. ' || case
                        when lines.is_last
                            then
                                'The earlier ones take ' || {{ kwh_text('lines.set_kwh - lines.left_kwh') }}
                                || ', which leaves ' || {{ kwh_text('lines.left_kwh') }} || ' for this, the last.'
                        when lines.divided_kwh = lines.billed_kwh
                            then 'This one takes the ' || {{ kwh_text('lines.billed_kwh') }} || ' that it bills.'
                        else
                            'This one bills ' || {{ kwh_text('lines.billed_kwh') }} || ', and is held to '
                            || {{ kwh_text('lines.divided_kwh') }} || case
                                when lines.divided_kwh = lines.left_kwh then ', which is all that is left.'
                                else ' by its bounds.'
                            end
                    end
            when lines.doubt = 'open_set'
                then
                    'An even spread would cost ' || lines.even_amount || ', but that is only a guess until the lines'
                    || ' billed cover exactly the days of the reads.'
            when lines.crossing_kwh is not null and lines.status = 'ok' then 'The bill agrees with an even spread.'
        end as division,
        case lines.doubt
            when 'rounding' then 'The bill differs from that by no more than the rounding of the billed kWh.'
            when 'rates' then 'The bill has the right energy, and our reads cannot say how much of it was at each rate.'
        end as doubt_reason,
        'The set costs ' || lines.set_amount || ' as divided and ' || lines.set_even_amount
        || ' when spread evenly. That is over 5% more, so ' || lines.division_query_amount
        || ' is a query.' as division_query
    from {{ ref('int_lines_doubted') }} as lines
    left join gaps on lines.pricing_id = gaps.pricing_id
    cross join {{ ref('stg_ops__build') }} as build
    where lines.status = 'partial' or lines.crossing_kwh is not null or lines.doubt is not null
),

-- Any other measure has no bounds, but is in doubt if it rests on a guess at a missing midnight reading.
guessed as (
    select totals.line_id
    from {{ ref('int_runs_metered') }} as metered
    inner join {{ ref('int_pricing_runs') }} as runs on metered.run_id = runs.run_id
    inner join {{ ref('int_pricings_totalled') }} as totals on runs.pricing_id = totals.pricing_id
    inner join {{ ref('int_lines_selected') }} as lines on totals.line_id = lines.line_id
    where
        metered.has_shared_read
        and runs.determinant <> 'energy'
        and runs.origin = 'sheet'
        and runs.metering = 'interval'
        and totals.status = 'ok'
        and not totals.is_our_tariff
        and not lines.is_cancelled
        and abs(lines.invoiced_amount - totals.shadow_amount)
        > (select build.tolerance from {{ ref('stg_ops__build') }} as build)
)

select
    line_id,
    doubt is not null as is_in_doubt,
    {{ plain('low_kwh * unit_scale') }} as shadow_low_quantity,
    {{ plain('high_kwh * unit_scale') }} as shadow_high_quantity,
    low_amount as shadow_low_amount,
    high_amount as shadow_high_amount,
    concat_ws(' ', found, crossing, gap, unplaced, bounds, division, doubt_reason, division_query) as bounds_working,
    read_set_id,
    division_query_amount
from sentences
union all
select distinct
    line_id,
    true,
    null::numeric,
    null::numeric,
    null::numeric,
    null::numeric,
    'A midnight reading is missing where the line or one of its rates starts or ends, so our figure is only a guess.',
    null::uuid,
    null::numeric
from guessed
