-- The daily CfD levies of an estimated month that no invoice has billed yet: our newest demand at the published rate.
-- The other GB charges are shares of market totals, which we cannot know ahead.
with demand as (
    select distinct on (ours.party_id, ours.settlement_date)
        ours.party_id,
        ours.settlement_date,
        ours.chargeable_mwh - ours.excluded_mwh as demand_mwh
    from {{ ref('int_gb_demand_days') }} as ours
    left join {{ ref('emr_runs') }} as runs on ours.settlement_code = runs.settlement_code
    where ours.chargeable_mwh - ours.excluded_mwh is not null
    order by ours.party_id asc, ours.settlement_date asc, runs.run_order desc nulls last, ours.settlement_code asc
),

parties as (
    select party_id from demand
    union
    select party_id from {{ ref('int_emr_lines') }}
    where scheme = 'GB_CFD'
),

unbilled as (
    select
        months.month_start,
        parties.party_id,
        levies.charge,
        demand.demand_mwh,
        {{ published_figure('GB_CFD', 'levies.charge', 'day.local_date') }} as rate
    from {{ ref('int_estimate_months') }} as months
    cross join lateral {{ each_day('months.month_start', 'months.month_end') }} as day
    cross join parties
    cross join (values ('interim_levy'), ('operational_levy')) as levies (charge)
    left join demand on parties.party_id = demand.party_id and day.local_date = demand.settlement_date
    where not exists (
        select 1 from {{ ref('int_emr_lines') }} as lines
        where
            lines.party_id = parties.party_id
            and lines.period_start = day.local_date
            and replace(lines.charge, 'daily_contribution', 'interim_levy') = levies.charge
    )
)

select
    month_start,
    party_id,
    charge,
    sum(demand_mwh) as shadow_quantity,
    sum(round(demand_mwh * rate, 2)) as shadow_amount,
    case when count(demand_mwh * rate) = count(*) then 'estimated' else 'incomplete' end as basis,
    case when count(rate) < count(*) then 'missing_rate' when count(demand_mwh) < count(*) then 'GB demand' end
        as lacking
from unbilled
group by month_start, party_id, charge
