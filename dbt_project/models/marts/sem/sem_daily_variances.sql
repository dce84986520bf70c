{{ config(meta={'slice': 'int_sem_days_touched', 'slice_by': ['settlement_date']}) }}

select
    supplier_unit,
    statement,
    component,
    settlement_date,
    currency,
    {{ sem_comparisons() }},
    period_count,
    participant,
    {{ statement_rank_on_day('days') }} as statement_rank,
    {{ sem_verdicts() }},
    is_newest
from {{ ref('int_sem_days') }} as days
where settlement_date in (select touched.settlement_date from {{ ref('int_sem_days_touched') }} as touched)
