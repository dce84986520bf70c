{{ config(meta={'slice': 'int_operator_days_touched', 'slice_by': ['settlement_date']}) }}

select
    messages.supplier_unit,
    messages.settlement_date,
    messages.message_type,
    messages.exception,
    case messages.exception
        when
            'unknown_supplier_unit'
            then 'Add ' || messages.supplier_unit || ' to the supplier units table if it is ours.'
        else 'Add run ' || messages.run || ' of ' || messages.settlement_date || ' to the settlement calendar.'
    end as detail,
    messages.run,
    nullif(messages.generator_id, '') as generator_id,
    messages.market_timestamp,
    files.file_name,
    min(messages.line_number) as line_number
from {{ ref('int_operator_messages') }} as messages
inner join {{ ref('stg_ops__files') }} as files on messages.file_id = files.file_id
where
    messages.exception is not null
    and messages.settlement_date in (
        select touched.settlement_date from {{ ref('int_operator_days_touched') }} as touched
    )
group by
    messages.supplier_unit, messages.settlement_date, messages.message_type, messages.exception, messages.run,
    messages.generator_id, messages.market_timestamp, files.file_name
