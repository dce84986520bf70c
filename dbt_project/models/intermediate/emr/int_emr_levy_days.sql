-- Each day's levy (a 56I record) beside our own demand and the published rate, where we have them.
with levies as (
    select
        levies.*,
        invoices.party_id,
        case when levies.payment_type like 'O%' then 'operational_levy' else 'interim_levy' end as charge
    from {{ ref('stg_emr__levy_days') }} as levies
    inner join {{ ref('int_emr_invoices') }} as invoices on levies.file_id = invoices.file_id
)

select
    levies.*,
    ours.chargeable_mwh - ours.excluded_mwh as our_mwh,
    {{ published_figure('GB_CFD', 'levies.charge', 'levies.settlement_date') }} as published_rate
from levies
left join {{ ref('int_gb_demand_days') }} as ours
    on
        levies.party_id = ours.party_id
        and levies.settlement_date = ours.settlement_date
        and levies.settlement_code = ours.settlement_code
