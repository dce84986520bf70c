-- The loss-adjusted MWh in each half-hour for each kWh of a group's usage factor. profile_weights() has the rules.
-- A half-hour is null where the profile, the band or a loss factor is unknown.
with groups as (
    select distinct
        totals.settlement_date as local_date,
        units.jurisdiction,
        totals.load_profile,
        totals.loss_factor_code,
        totals.timeslot
    from {{ ref('int_demand_totals') }} as totals
    inner join {{ ref('int_supplier_units') }} as units on totals.supplier_unit = units.supplier_unit
    where
        totals.timeslot <> ''
        and totals.settlement_date in (
            select touched.settlement_date from {{ ref('int_net_demand_days_touched') }} as touched
        )
),

weighed as materialized (
    {{ profile_weights('groups', ref('int_profile_years')) }}
),

quarter_hours as (
    select
        weighed.local_date,
        weighed.jurisdiction,
        weighed.load_profile,
        weighed.loss_factor_code,
        weighed.timeslot,
        weighed.divisor,
        slots.quarter_hour,
        weighed.weights[slots.quarter_hour] * losses.factors[slots.quarter_hour] as weight
    from weighed
    cross join lateral generate_series(1, 2 * {{ half_hours_in('weighed.local_date') }}) as slots (quarter_hour)
    left join {{ ref('int_net_demand_losses') }} as losses
        on
            weighed.jurisdiction = losses.jurisdiction
            and weighed.loss_factor_code = losses.loss_factor_code
            and weighed.local_date = losses.local_date
)

select
    local_date as settlement_date,
    jurisdiction,
    load_profile,
    loss_factor_code,
    timeslot,
    (quarter_hour + 1) / 2 as period,
    {{ divide(whole_sum('weight'), '1000 * divisor') }} as mwh_per_kwh
from quarter_hours
group by local_date, jurisdiction, load_profile, loss_factor_code, timeslot, (quarter_hour + 1) / 2, divisor
