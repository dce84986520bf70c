-- The kWh of each run of a line in a closed set, at the invoice's tariff and at ours. A run keeps the reads wholly
-- inside the line, and the rest goes to the runs in proportion to their even shares of the crossing reads.
{{ config(materialized='ephemeral') }}

with runs as (
    select
        shared.pricing_id,
        shared.run_id,
        linked.divided_kwh,
        linked.inside_kwh as line_inside_kwh,
        coalesce(sum(shared.even_kwh) filter (where not shared.is_crossing), 0) as inside_kwh,
        coalesce(sum(abs(shared.even_kwh)) filter (where shared.is_crossing), 0) as crossing_kwh,
        sum(shared.day_count) as day_count
    from {{ ref('int_lines_linked') }} as linked
    inner join {{ ref('int_pricings') }} as pricings on linked.line_id = pricings.line_id
    inner join {{ ref('int_reads_shared') }} as shared on pricings.pricing_id = shared.pricing_id
    where linked.divided_kwh is not null
    group by shared.pricing_id, shared.run_id, linked.divided_kwh, linked.inside_kwh
),

weighed as (
    select
        *,
        case
            -- Earlier lines have left less than the reads inside this one.
            when divided_kwh < line_inside_kwh and line_inside_kwh > 0 then abs(inside_kwh)
            when sum(crossing_kwh) over pricing > 0 then crossing_kwh
            else day_count
        end as weight
    from runs
    window pricing as (partition by pricing_id)
)

select
    run_id,
    inside_kwh
    + {{ divide('(divided_kwh - line_inside_kwh) * weight', 'sum(weight) over (partition by pricing_id)') }} as kwh
from weighed
