{{ config(meta={'slice': 'int_meters_touched', 'slice_by': ['mprn'], 'index_by': ['mprn']}) }}

select
    meters.mprn,
    meters.serial_number,
    meters.from_date as valid_from,
    nullif(meters.to_date, {{ last_day() }}) as valid_to,
    meters.metering,
    array_to_string(meters.registers, ' ') as registers,
    meters.generator_id,
    meters.message_id,
    meters.message_type,
    files.file_name,
    meters.line_number
from {{ ref('int_meters') }} as meters
inner join {{ ref('stg_ops__files') }} as files on meters.file_id = files.file_id
where meters.mprn in (select touched.mprn from {{ ref('int_meters_touched') }} as touched)
