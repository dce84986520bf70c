{{ config(meta={'slice': 'int_exceptions_touched', 'slice_by': ['mprn'], 'index_by': ['mprn']}) }}

select
    exceptions.mprn,
    exceptions.message_type,
    exceptions.read_date,
    exceptions.exception,
    exceptions.detail,
    false as is_ignored,
    files.file_name,
    exceptions.line_number,
    exceptions.market_timestamp
from {{ ref('int_interval_exceptions') }} as exceptions
inner join {{ ref('stg_ops__files') }} as files on exceptions.file_id = files.file_id
where exceptions.mprn in (select touched.mprn from {{ ref('int_exceptions_touched') }} as touched)
