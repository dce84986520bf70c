-- Loss-adjusted interval demand and generation, from the data that each statement could have known. Generation is
-- negative. A half-hourly meter's energy is split evenly, at the loss factor of the half-hour's start.
with quarter_hours as (
    select
        totals.supplier_unit,
        statements.statement,
        totals.settlement_date,
        totals.register,
        coalesce(totals.generator_id, '') as generator_id,
        slot.first + step as quarter_hour,
        {{ kwh('totals.watts', 15) }} * 0.001 * losses.factors[slot.first] as mwh,
        totals.complete_count = totals.meter_count as has_whole_days,
        case when slot.first + step = 1 and totals.register = '50' then totals.complete_count end as complete_count
    from {{ ref('int_interval_totals') }} as totals
    inner join {{ ref('int_statements_selected') }} as statements
        on
            totals.settlement_date = statements.settlement_date
            and statements.known_on between totals.known_from and totals.known_to
    inner join {{ ref('int_supplier_units') }} as units on totals.supplier_unit = units.supplier_unit
    left join {{ ref('int_net_demand_losses') }} as losses
        on
            units.jurisdiction = losses.jurisdiction
            and totals.loss_factor_code = losses.loss_factor_code
            and totals.settlement_date = losses.local_date
    cross join lateral (select (totals.interval_number - 1) * totals.interval_minutes / 15 + 1) as slot (first)
    cross join lateral generate_series(0, totals.interval_minutes / 15 - 1) as step
)

select
    supplier_unit,
    statement,
    settlement_date,
    case register when '50' then 'interval' else 'generation' end as part,
    generator_id,
    quarter_hour,
    case register when '50' then sum(mwh) else -sum(mwh) end as mwh,
    bool_and(mwh is not null) as has_loss_factor,
    bool_and(has_whole_days) as has_whole_days,
    sum(complete_count) as complete_count
from quarter_hours
group by supplier_unit, statement, settlement_date, register, generator_id, quarter_hour
