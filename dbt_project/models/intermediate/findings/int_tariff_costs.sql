-- What a line costs at the billed tariff and at ours, on the days on which the two differ. Both are priced on our own
-- quantities, so a wrong quantity is left to the line's variance. The costs are null unless both are fully priced.
{{ config(materialized='ephemeral') }}

with totals as not materialized (
    select * from {{ ref('int_pricings_totalled') }}
),

wrong_days as (
    select
        ours.line_id,
        ours.pricing_id,
        ours.tariff,
        ours.status,
        theirs.pricing_id as billed_pricing_id,
        theirs.status as billed_status,
        range_agg({{ days('line_days.run_start', 'line_days.run_end') }}) as wrong_days
    from totals as ours
    inner join totals as theirs on ours.line_id = theirs.line_id and not theirs.is_our_tariff
    inner join {{ ref('int_line_days') }} as line_days
        on ours.line_id = line_days.line_id and ours.tariff = line_days.our_tariff and line_days.is_supplied
    where ours.is_our_tariff
    group by ours.line_id, ours.pricing_id, ours.tariff, ours.status, theirs.pricing_id, theirs.status
),

sides as (
    select
        wrong_days.line_id,
        wrong_days.wrong_days,
        side.*
    from wrong_days
    cross join
        lateral (
            values (wrong_days.billed_pricing_id, false), (wrong_days.pricing_id, true)
        ) as side (pricing_id, is_ours)
),

costs as (
    select
        sides.line_id,
        sum(runs.amount) filter (where not sides.is_ours) as billed_amount,
        sum(runs.amount) filter (where sides.is_ours) as our_amount
    from sides
    inner join {{ ref('int_runs_priced') }} as runs
        on sides.pricing_id = runs.pricing_id and sides.wrong_days @> runs.run_start
    group by sides.line_id
),

lines as (
    select
        line_id,
        string_agg(tariff, ' and ' order by lower(wrong_days)) as our_tariffs,
        range_agg(wrong_days) as wrong_days,
        bool_and((status, billed_status) is not distinct from ('ok', 'ok')) as is_priced
    from wrong_days
    group by line_id
)

select
    lines.line_id,
    lines.our_tariffs,
    lines.wrong_days as wrong_tariff_days,
    case when lines.is_priced then {{ round_money('coalesce(costs.billed_amount, 0)') }} end as billed_tariff_amount,
    case when lines.is_priced then {{ round_money('coalesce(costs.our_amount, 0)') }} end as our_tariff_amount
from lines
left join costs on lines.line_id = costs.line_id
