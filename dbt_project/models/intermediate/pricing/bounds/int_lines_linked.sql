-- The energy lines that a read crosses, linked into sets. A set is closed when its lines bill exactly the days of its
-- reads. Then each line in date order takes what it billed, held between its low and high and to what is left, and the
-- last takes the rest.
with reads as (
    select
        pricing_id,
        line_days,
        read_days,
        is_crossing,
        is_cumulative,
        range_agg(covered_days) as covered_days,
        sum(even_kwh) as even_kwh,
        case when is_crossing then min(read_kwh) else sum(even_kwh) end as kwh
    from {{ ref('int_reads_shared') }}
    group by pricing_id, read_key, line_days, read_days, is_crossing, is_cumulative
),

crossed as (
    select
        pricing_id,
        line_days,
        range_agg(covered_days) = line_days as is_all_read,
        range_merge(range_agg(read_days) + line_days) as reach,
        range_agg(read_days) filter (where is_crossing) as crossing_days,
        count(*) filter (where is_crossing) as crossing_count,
        bool_or(is_cumulative and is_crossing) as has_crossing_reading,
        sum(kwh) filter (where is_crossing) as crossing_kwh,
        sum(even_kwh) as even_kwh,
        coalesce(sum(kwh) filter (where not is_crossing), 0) as inside_kwh,
        sum(case when is_crossing then least(kwh, 0) else kwh end) as low_kwh,
        sum(case when is_crossing then greatest(kwh, 0) else kwh end) as high_kwh
    from reads
    group by pricing_id, line_days
    having bool_or(is_crossing)
),

runs as (
    select
        runs.pricing_id,
        bool_and(metered.missing_days is null) as is_whole,
        max(tiers.quantity_divisor) as quantity_divisor
    from {{ ref('int_pricing_runs') }} as runs
    inner join {{ ref('int_runs_metered') }} as metered on runs.run_id = metered.run_id
    inner join {{ ref('int_rate_tiers') }} as tiers on runs.rate_run_id = tiers.rate_run_id
    where runs.pricing_id in (select crossed.pricing_id from crossed)
    group by runs.pricing_id
),

lines as (
    select
        crossed.*,
        runs.is_whole,
        lines.line_id,
        concat_ws('|', lines.scheme, lines.account, lines.charge_code, lines.timeslot, lines.serial_number) as chain,
        lines.invoiced_quantity * case when lines.is_quantity_in_kwh then 1 else runs.quantity_divisor end as billed_kwh
    from crossed
    inner join runs on crossed.pricing_id = runs.pricing_id
    inner join {{ ref('int_pricings') }} as pricings on crossed.pricing_id = pricings.pricing_id
    inner join {{ ref('int_lines_selected') }} as lines on pricings.line_id = lines.line_id
    where not pricings.is_our_tariff and not lines.is_cancelled
),

-- A set starts at a line that, with its reads, shares no day with any line before it or with that line's reads.
starts as (
    select
        *,
        case
            when lower(reach) < max(upper(reach)) over earlier then null else lower(reach)
        end as start_date
    from lines
    window earlier as (partition by chain order by reach, line_days rows between unbounded preceding and 1 preceding)
),

members as (
    select
        *,
        md5(chain || '|' || max(start_date) over (partition by chain order by reach, line_days))::uuid as set_id,
        least(greatest(billed_kwh, low_kwh), high_kwh) as held_kwh,
        -- A bill may round its kWh at the last place that it shows.
        0.5 * 10.0 ^ -min_scale(billed_kwh) as rounding_kwh
    from starts
),

-- A read that the set's lines do not bill whole leaves it open.
unbilled as (
    select members.set_id
    from {{ ref('int_reads_shared') }} as shared
    inner join members on shared.pricing_id = members.pricing_id
    where shared.is_crossing
    group by members.set_id, shared.read_key, shared.read_days
    having sum(shared.day_count) <> upper(shared.read_days) - lower(shared.read_days)
),

sets as (
    select
        *,
        bool_and(is_all_read and is_whole and billed_kwh is not null) over whole_set
        and set_id not in (select unbilled.set_id from unbilled) as is_closed,
        range_agg(line_days) over whole_set as set_days,
        count(*) over whole_set as set_line_count,
        round(sum(even_kwh) over whole_set, 16) as set_kwh,
        sum(rounding_kwh) over whole_set as set_rounding_kwh,
        count(*) over earlier + 1 = count(*) over whole_set as is_last,
        coalesce(sum(held_kwh) over earlier, 0) as earlier_kwh
    from members
    window
        whole_set as (partition by set_id),
        earlier as (partition by set_id order by line_days rows between unbounded preceding and 1 preceding)
),

remainders as (
    select
        *,
        set_kwh - least(earlier_kwh, greatest(set_kwh, 0)) as left_kwh
    from sets
)

select
    line_id,
    pricing_id,
    inside_kwh,
    crossing_kwh,
    crossing_days,
    crossing_count,
    has_crossing_reading,
    billed_kwh,
    set_days,
    set_line_count,
    set_kwh,
    left_kwh,
    is_last,
    case when is_closed then set_id end as read_set_id,
    case when is_last then set_rounding_kwh else rounding_kwh end as rounding_kwh,
    case when is_closed then case when is_last then left_kwh else least(held_kwh, left_kwh) end end as divided_kwh
from remainders
