-- Each meter's history. A later file restates a meter from the first day that it gives.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_meters_touched', 'slice_by': ['mprn']},
    indexes=[{'columns': ['mprn']}],
) }}

with sent as (
    select * from {{ ref('stg_reference__meters') }}
    where mprn in (select touched.mprn from {{ ref('int_meters_touched') }} as touched)
)

select
    mprn,
    serial_number,
    valid_from as from_date,
    to_date,
    metering,
    registers,
    generator_id
from {{ later_file_restates('sent', 'mprn, serial_number') }}
