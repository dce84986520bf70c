{{ config(meta={'slice': 'int_meter_points_touched', 'slice_by': ['mprn'], 'index_by': ['mprn']}) }}

select
    joined.mprn,
    joined.column_name,
    joined.value,
    joined.from_date as valid_from,
    nullif(joined.last_date, {{ last_day() }}) as valid_to,
    joined.message_id,
    joined.message_type,
    joined.market_timestamp,
    files.file_name,
    joined.line_number
from {{ neighbours_joined(ref('int_portfolio_values_kept'), 'mprn, column_name, value') }}
inner join {{ ref('stg_ops__files') }} as files on joined.file_id = files.file_id
where joined.value is not null
