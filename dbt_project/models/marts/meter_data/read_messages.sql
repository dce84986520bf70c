{{ config(meta={'slice': 'int_reads_touched', 'slice_by': ['mprn'], 'index_by': ['mprn']}) }}

select
    mprn,
    message_type,
    networks_reference,
    read_date,
    market_timestamp,
    status,
    message_id
from {{ ref('int_read_messages') }}
where mprn in (select touched.mprn from {{ ref('int_reads_touched') }} as touched)
