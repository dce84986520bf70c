{{ config(meta={'slice': 'int_reads_touched', 'slice_by': ['mprn'], 'index_by': ['mprn']}) }}

select
    messages.mprn,
    messages.message_type,
    messages.networks_reference,
    messages.read_date,
    messages.market_timestamp,
    messages.status,
    files.file_name,
    messages.line_number,
    messages.message_id
from {{ ref('int_read_messages') }} as messages
inner join {{ ref('stg_ops__files') }} as files on messages.file_id = files.file_id
where messages.mprn in (select touched.mprn from {{ ref('int_reads_touched') }} as touched)
