-- Our export data against the 598: by generator and quarter-hour in the Republic, by unit and half-hour in the North.
-- Ours is unknown on a day when a meter's export has a gap.
{{ config(meta={
    'slice': 'int_net_demand_touched', 'slice_by': ['settlement_date', 'statement'], 'index_by': ['settlement_date'],
}) }}

with sides as (
    select
        supplier_unit,
        statement,
        settlement_date,
        generator_id,
        quarter_hour,
        case when has_whole_days and has_loss_factor then mwh end as mwh,
        true as is_ours
    from {{ ref('int_metered_quarter_hours') }}
    where part = 'generation'
    union all
    select
        supplier_unit,
        statement,
        settlement_date,
        generator_id,
        quarter_hour,
        mwh,
        false
    from {{ ref('int_operator_quarter_hours') }}
    where part = 'generation' and not is_detail
),

placed as (
    select
        sides.*,
        case when units.jurisdiction = 'ROI' then nullif(sides.generator_id, '') end as generator,
        case when units.jurisdiction = 'ROI' then 15 else 30 end as interval_minutes
    from sides
    inner join {{ ref('int_supplier_units') }} as units on sides.supplier_unit = units.supplier_unit
),

summed as (
    select
        supplier_unit,
        statement,
        settlement_date,
        generator as generator_id,
        {{ interval_start('settlement_date', 'min(quarter_hour)', 15) }} as interval_start,
        interval_minutes,
        case when bool_and(mwh is not null) filter (where is_ours) then round(sum(mwh) filter (where is_ours), 12) end
            as internal_mwh,
        case
            when bool_and(mwh is not null) filter (where not is_ours) then round(sum(mwh) filter (where not is_ours), 9)
        end as operator_mwh
    from placed
    group by
        supplier_unit,
        statement,
        settlement_date,
        generator,
        interval_minutes,
        (quarter_hour - 1) * 15 / interval_minutes
)

select
    *,
    internal_mwh - operator_mwh as variance_mwh,
    {{ percent('internal_mwh - operator_mwh', 'operator_mwh') }} as variance_percent
from summed
