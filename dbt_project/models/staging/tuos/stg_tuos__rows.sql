select
    sent.file_id,
    sent.line_number,
    sent.invoice_number,
    upper(sent.invoice_category) as invoice_category,
    sent.invoice_date,
    upper(sent.customer_code) as recipient_id,
    coalesce(sent.account_id, '') as account_id,
    coalesce(upper(sent.account_type), '') as tariff,
    sent.account_code,
    coalesce(sent.vmeter_id, '') as vmeter_id,
    coalesce(sent.vmeter_name, '') as vmeter_name,
    sent.period_start,
    sent.period_end,
    upper(sent.detail_type) as detail_type,
    sent.detail_code,
    sent.detail_value,
    upper(sent.detail_unit) as detail_unit,
    coalesce(upper(sent.note), '') as note,
    sent.vat_amount
from {{ source('raw', 'tuos_rows') }} as sent
inner join {{ ref('stg_ops__files') }} as files on sent.file_id = files.file_id
