{{ config(meta={
    'slice': 'int_net_demand_days_touched', 'slice_by': ['settlement_date'], 'index_by': ['settlement_date'],
}) }}

select
    settlement_date,
    jurisdiction,
    load_profile,
    timeslot,
    loss_factor_code,
    round({{ whole_sum('mwh_per_kwh') }}, 20) as mwh_per_kwh
from {{ ref('int_profile_shares') }}
group by settlement_date, jurisdiction, load_profile, timeslot, loss_factor_code
