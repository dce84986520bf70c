-- Each amount worked out again from the market's own volume, the meter operator's and ours.
select
    amounts.*,
    ours.internal_status,
    determinants.net_demand_mwh as pir_mwh,
    ours.operator_mwh,
    ours.internal_mwh,
    round((determinants.net_demand_mwh - amounts.position_mwh) * amounts.price, 2) as pir_amount,
    round((ours.operator_mwh - amounts.position_mwh) * amounts.price, 2) as operator_amount,
    round((ours.internal_mwh - amounts.position_mwh) * amounts.price, 2) as internal_amount,
    ours.is_all_interval,
    ours.has_meter_points and ours.internal_status = 'ok' and bounds.period is null as is_ours_complete,
    bounds.low_mwh,
    bounds.high_mwh
from {{ ref('int_sem_amounts') }} as amounts
left join {{ ref('int_sem_determinants') }} as determinants
    on
        amounts.settlement_date = determinants.settlement_date
        and amounts.supplier_unit = determinants.supplier_unit
        and amounts.statement = determinants.statement
        and amounts.period = determinants.period
left join {{ ref('int_net_demand') }} as ours
    on
        amounts.settlement_date = ours.settlement_date
        and amounts.supplier_unit = ours.supplier_unit
        and amounts.statement = ours.statement
        and amounts.period = ours.period
left join {{ ref('int_net_demand_bounds') }} as bounds
    on
        amounts.settlement_date = bounds.settlement_date
        and amounts.supplier_unit = bounds.supplier_unit
        and amounts.statement = bounds.statement
        and amounts.period = bounds.period
