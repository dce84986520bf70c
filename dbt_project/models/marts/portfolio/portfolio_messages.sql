{{ config(meta={'slice': 'int_meter_points_touched', 'slice_by': ['mprn'], 'index_by': ['mprn']}) }}

select
    messages.mprn,
    messages.message_type,
    messages.effective_date,
    messages.market_timestamp,
    messages.status,
    files.file_name,
    messages.line_number,
    messages.message_id
from {{ ref('int_portfolio_messages') }} as messages
inner join {{ ref('stg_ops__files') }} as files on messages.file_id = files.file_id
where messages.mprn in (select touched.mprn from {{ ref('int_meter_points_touched') }} as touched)
