{{ config(meta={'slice': 'int_sem_days_touched', 'slice_by': ['settlement_date']}) }}

select
    settlement_date,
    supplier_unit,
    participant,
    component,
    currency,
    sum(internal_mwh) as internal_mwh,
    sum(internal_amount) as shadow_amount,
    case
        when count(internal_amount) = count(*) and bool_and(internal_status = 'ok') then 'estimated' else 'incomplete'
    end as basis,
    case
        when count(internal_amount) < count(*) then 'a price or a position'
        when not bool_and(internal_status = 'ok') then 'meter data'
    end as lacking
from {{ ref('int_sem_amounts_checked') }}
where statement_amount is null
group by settlement_date, supplier_unit, participant, component, currency
