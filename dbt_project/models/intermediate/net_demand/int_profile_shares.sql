-- The loss-adjusted MWh in each half-hour for each kWh of a group's usage factor. 24H takes the coefficients as
-- published. Any other timeslot takes those in its band, divided by their sum over the calendar year.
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

bands as materialized (
    {{ timeslot_quarter_hours('groups') }}
),

quarter_hours as (
    select
        groups.*,
        slots.quarter_hour,
        case when groups.timeslot = '24H' then 1 else years.coefficient_sum end as coefficient_sum,
        case when groups.timeslot = '24H' or bands.timeslot is not null then 1 else 0 end
        * {{ quarter_hour_coefficient('profiles', 'slots.quarter_hour') }}
        * losses.factors[slots.quarter_hour] as coefficient
    from groups
    cross join lateral generate_series(1, 2 * {{ half_hours_in('groups.local_date') }}) as slots (quarter_hour)
    left join bands
        on
            groups.timeslot = bands.timeslot
            and groups.local_date = bands.local_date
            and slots.quarter_hour = bands.quarter_hour
    left join {{ ref('int_load_profiles') }} as profiles
        on
            groups.jurisdiction = profiles.jurisdiction
            and groups.load_profile = profiles.load_profile
            and groups.local_date = profiles.profile_date
    left join {{ ref('int_profile_years') }} as years
        on
            groups.jurisdiction = years.jurisdiction
            and groups.load_profile = years.load_profile
            and groups.timeslot = years.timeslot
            and years.profile_year = date_part('year', groups.local_date)
    left join {{ ref('int_net_demand_losses') }} as losses
        on
            groups.jurisdiction = losses.jurisdiction
            and groups.loss_factor_code = losses.loss_factor_code
            and groups.local_date = losses.local_date
)

select
    local_date as settlement_date,
    jurisdiction,
    load_profile,
    loss_factor_code,
    timeslot,
    (quarter_hour + 1) / 2 as period,
    {{ divide(whole_sum('coefficient'), '1000 * coefficient_sum') }} as mwh_per_kwh
from quarter_hours
group by local_date, jurisdiction, load_profile, loss_factor_code, timeslot, (quarter_hour + 1) / 2, coefficient_sum
