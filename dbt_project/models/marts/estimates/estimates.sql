{{ config(materialized='view') }}

select
    month_start,
    scheme,
    participant,
    account,
    tariff,
    charge,
    timeslot,
    currency,
    shadow_quantity,
    shadow_amount,
    basis,
    lacking
from {{ ref('network_estimates') }}
union all
select
    date_trunc('month', settlement_date::timestamp)::date,
    'SEM',
    participant,
    supplier_unit,
    null,
    component,
    null,
    currency,
    sum(internal_mwh),
    sum(shadow_amount),
    basis,
    min(lacking)
from {{ ref('sem_estimates') }}
group by date_trunc('month', settlement_date::timestamp), participant, supplier_unit, component, currency, basis
union all
select
    month_start,
    'GB_CFD',
    party_id,
    party_id,
    null,
    charge,
    null,
    'GBP',
    shadow_quantity,
    shadow_amount,
    basis,
    lacking
from {{ ref('gb_estimates') }}
