-- The demand of period meters, by load profile. Usage factors are added up by group before the profile is applied, so
-- the work does not grow with the number of meters.
select
    totals.supplier_unit,
    totals.statement,
    totals.settlement_date,
    totals.load_profile,
    shares.period,
    sum(totals.usage_factor_kwh * shares.mwh_per_kwh) as mwh,
    bool_and(shares.mwh_per_kwh is not null) as is_complete
from {{ ref('int_demand_totals') }} as totals
inner join {{ ref('int_statements_selected') }} as statements
    on totals.settlement_date = statements.settlement_date and totals.statement = statements.statement
inner join {{ ref('int_supplier_units') }} as units on totals.supplier_unit = units.supplier_unit
inner join {{ ref('int_profile_shares') }} as shares
    on
        totals.settlement_date = shares.settlement_date
        and units.jurisdiction = shares.jurisdiction
        and totals.timeslot = shares.timeslot
        and coalesce(totals.load_profile, '') = coalesce(shares.load_profile, '')
        and coalesce(totals.loss_factor_code, '') = coalesce(shares.loss_factor_code, '')
group by totals.supplier_unit, totals.statement, totals.settlement_date, totals.load_profile, shares.period
