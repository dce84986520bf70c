{{ config(meta={'slice': 'int_exchange_days_touched', 'slice_by': ['mprn'], 'index_by': ['mprn']}) }}

select
    mprn,
    exchange_date,
    register,
    old_serial_numbers,
    new_serial_numbers,
    is_whole
from {{ ref('int_exchange_days') }}
where
    known_to = {{ last_day() }}
    and mprn in (select touched.mprn from {{ ref('int_exchange_days_touched') }} as touched)
