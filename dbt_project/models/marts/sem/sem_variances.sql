{{ config(meta={'slice': 'int_sem_days_touched', 'slice_by': ['settlement_date'], 'index_by': ['settlement_date']}) }}

with amounts as (
    select
        amounts.*,
        files.file_name
    from {{ ref('int_sem_amounts_judged') }} as amounts
    inner join {{ ref('stg_ops__files') }} as files on amounts.file_id = files.file_id
)

select
    supplier_unit,
    statement,
    component,
    settlement_date,
    period,
    currency,
    {{ sem_comparisons() }},
    interval_start,
    price,
    position_mwh,
    participant,
    file_name,
    line_number,
    statement_rank,
    {{ sem_verdicts() }},
    is_newest
from amounts
