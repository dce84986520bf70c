{{ config(materialized='view') }}

select
    mprn,
    serial_number,
    register,
    read_date,
    interval_count::integer,
    expected_count,
    {{ kwh('total_watts', 'interval_minutes') }} as energy,
    peak_watts * 0.001 as peak,
    interval_minutes,
    market_timestamp,
    file_name,
    line_number,
    sent_register
from {{ ref('interval_day_sources') }}
where known_to = {{ last_day() }}
