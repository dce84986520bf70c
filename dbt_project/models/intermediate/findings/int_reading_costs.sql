-- The cost of the energy that a read states and its readings do not bear out. A line takes the share of the
-- read's days that it bills and that the read counts on, at its mean rate: ours where we have one, else the bill's.
{{ config(materialized='ephemeral') }}

with billed as (
    select
        lines.line_id,
        lines.record_id,
        reads.working,
        reads.excess_kwh,
        case
            when lines.cause = 'quantity'
                then {{ divide('lines.shadow_quantity', 'totals.unit_scale') }} - lines.invoiced_quantity
        end as unbilled_kwh,
        spans.period_end - spans.period_start + 1 as read_day_count,
        datemultirange(
            {{ days('spans.from_date', 'spans.to_date') }} * {{ days('lines.period_start', 'lines.period_end') }}
        ) - coalesce(repeated.repeated_days, '{}') as billed_days,
        coalesce(
            {{ divide('lines.shadow_amount * totals.unit_scale', 'lines.shadow_quantity') }},
            {{ divide('lines.invoiced_amount', 'lines.invoiced_quantity') }}
        ) as kwh_rate
    from {{ ref('int_reads_overstated') }} as reads
    cross join
        lateral (
            select distinct
                counted.period_start,
                counted.period_end,
                counted.from_date,
                counted.to_date
            from {{ ref('int_read_spans') }} as counted
            where
                (counted.mprn, counted.message_id, counted.serial_number, counted.timeslot, counted.unit)
                = (reads.mprn, reads.message_id, reads.serial_number, reads.timeslot, 'KWH')
        ) as spans
    inner join {{ ref('int_lines_judged') }} as lines
        on
            reads.mprn = lines.account
            and lines.timeslot in ('', reads.timeslot)
            and lines.serial_number in ('', reads.serial_number)
            and spans.from_date <= lines.period_end
            and spans.to_date >= lines.period_start
    inner join {{ ref('int_pricings_totalled') }} as totals on lines.line_id = totals.line_id
    left join {{ ref('int_lines_repeated') }} as repeated on lines.line_id = repeated.line_id
    where
        lines.origin = 'sheet'
        and lines.determinant in ('energy', 'loss_adjusted_energy')
        and not lines.is_cancelled
        and not totals.is_our_tariff
),

shares as (
    select
        *,
        {{ divide('excess_kwh * ' ~ day_count('billed_days'), 'read_day_count') }} as billed_kwh
    from billed
    where not isempty(billed_days)
)

select
    line_id,
    record_id,
    {{ round_money('sum(billed_kwh * kwh_rate)') }} as reading_amount,
    -- The line bills fewer kWh than we have, but no fewer than the readings give, to the nearest one.
    min(unbilled_kwh) between 0 and sum(billed_kwh) + 0.5 as is_within_excess,
    format(
        '%s This line has %s kWh of the excess, at %s a kWh.',
        string_agg(distinct working, ' ' order by working),
        {{ plain('sum(billed_kwh)', 3) }}, {{ plain('min(kwh_rate)', 6) }}
    ) as reading_working
from shares
group by line_id, record_id
