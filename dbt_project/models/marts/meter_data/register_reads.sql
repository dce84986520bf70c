{{ config(meta={'slice': 'int_reads_touched', 'slice_by': ['mprn'], 'index_by': ['mprn']}) }}

select
    reads.mprn,
    reads.serial_number,
    reads.message_type,
    reads.networks_reference,
    reads.timeslot,
    reads.unit,
    reads.period_start,
    reads.period_end,
    reads.consumption,
    reads.status,
    reads.market_timestamp,
    reads.register,
    reads.is_export,
    reads.reading,
    reads.read_type,
    files.file_name,
    reads.line_number,
    reads.message_id,
    reads.register_number
from {{ ref('int_register_reads') }} as reads
inner join {{ ref('stg_ops__files') }} as files on reads.file_id = files.file_id
