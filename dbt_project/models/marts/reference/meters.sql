{{ config(meta={'slice': 'int_meters_touched', 'slice_by': ['mprn'], 'index_by': ['mprn']}) }}

select
    mprn,
    serial_number,
    from_date as valid_from,
    nullif(to_date, {{ last_day() }}) as valid_to,
    metering,
    array_to_string(registers, ' ') as registers,
    generator_id
from {{ ref('int_meters') }}
where mprn in (select touched.mprn from {{ ref('int_meters_touched') }} as touched)
