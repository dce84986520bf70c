-- The meter points that lack data on a billed day, with losses added to their estimates. An estimate is null where
-- there is nothing to judge by, or no loss factor.
with lacking as materialized (
    select * from {{ ref('int_lacking_usage_factors') }}
    union all
    select * from {{ ref('int_lacking_intervals') }}
),

needed as (
    select distinct settlement_date as local_date from lacking
),

losses as materialized (
    {{ daily_loss_factors('needed') }}
)

select
    lacking.supplier_unit,
    lacking.statement,
    lacking.settlement_date,
    lacking.mprn,
    lacking.lacks,
    lacking.basis,
    adjusted.*
from lacking
left join losses
    on
        lacking.jurisdiction = losses.jurisdiction
        and lacking.loss_factor_code = losses.loss_factor_code
        and lacking.settlement_date = losses.local_date
cross join
    lateral (
        select
            round({{ whole_sum('slots.usual_kwh * loss.mwh_per_kwh') }}, 12) as estimated_mwh,
            array_agg(round(slots.missing_kwh * loss.mwh_per_kwh, 15) order by slots.period) as missing_mwh
        from unnest(lacking.usual_kwh, lacking.missing_kwh) with ordinality as slots (usual_kwh, missing_kwh, period)
        cross join lateral (select 0.001 * losses.factors[2 * slots.period - 1] as mwh_per_kwh) as loss
    ) as adjusted
