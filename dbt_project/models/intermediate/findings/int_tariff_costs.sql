-- What a line costs at the billed tariff and at ours, on the days on which the two differ. Both are priced on our own
-- quantities, so a wrong quantity is left to the line's variance. Where our data has a gap, the costs are those of
-- what we have. They are null unless both tariffs can be priced.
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

-- The wrong days for which the operator's own messages state the billed tariff.
supported as (
    select
        wrong_days.line_id,
        range_agg(wrong_days.wrong_days * datemultirange(stated.stated_days)) as supported_days
    from wrong_days
    inner join {{ ref('int_lines_selected') }} as billed on wrong_days.line_id = billed.line_id
    inner join {{ ref('int_operator_tariffs') }} as stated
        on billed.account = stated.mprn and upper(billed.tariff) = stated.tariff
    where billed.tariff_kind = 'duos' and wrong_days.wrong_days && stated.stated_days
    group by wrong_days.line_id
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

-- A run that is supported on only some of its days is shared between them evenly.
runs as (
    select
        sides.line_id,
        sides.is_ours,
        priced.amount,
        {{ divide(
            'priced.amount * '
            ~ day_count(
                'supported.supported_days * datemultirange(' ~ days('priced.run_start', 'priced.run_end') ~ ')'
            ),
            'priced.run_end - priced.run_start + 1'
        ) }} as supported_amount
    from sides
    inner join {{ ref('int_runs_priced') }} as priced
        on sides.pricing_id = priced.pricing_id and sides.wrong_days @> priced.run_start
    left join supported on sides.line_id = supported.line_id
),

costs as (
    select
        line_id,
        sum(amount) filter (where not is_ours) as billed_amount,
        sum(amount) filter (where is_ours) as our_amount,
        sum(supported_amount) filter (where not is_ours) as billed_supported_amount,
        sum(supported_amount) filter (where is_ours) as our_supported_amount
    from runs
    group by line_id
),

lines as (
    select
        line_id,
        string_agg(tariff, ' and ' order by lower(wrong_days)) as our_tariffs,
        range_agg(wrong_days) as wrong_days,
        bool_and((status = billed_status and status in ('ok', 'partial')) is true) as is_priced
    from wrong_days
    group by line_id
)

select
    lines.line_id,
    lines.our_tariffs,
    lines.wrong_days as wrong_tariff_days,
    supported.supported_days,
    case when lines.is_priced then coalesce(costs.billed_amount, 0) end as billed_tariff_amount,
    case when lines.is_priced then coalesce(costs.our_amount, 0) end as our_tariff_amount,
    coalesce(costs.billed_supported_amount, 0) as billed_supported_amount,
    coalesce(costs.our_supported_amount, 0) as our_supported_amount
from lines
left join costs on lines.line_id = costs.line_id
left join supported on lines.line_id = supported.line_id
