{{ config(meta={'slice': 'int_meter_points_touched', 'slice_by': ['mprn'], 'index_by': ['mprn']}) }}

with typed as not materialized (
    select * from {{ ref('int_meter_points_typed') }}
    where not is_opening_position
),

compared as (
    select
        stated.*,
        typed.from_date as typed_from_date,
        typed.to_date as typed_to_date,
        case stated.column_name
            {% for column in typed_columns() %}
            when '{{ column }}' then {{ value_text('typed', column) }}
            {% endfor %}
        end as typed_value
    from {{ ref('int_portfolio_values') }} as stated
    inner join typed
        on stated.mprn = typed.mprn and stated.from_date <= typed.to_date and stated.to_date >= typed.from_date
    where
        stated.message_id is not null
        and stated.column_name in (
            {% for column in typed_columns() %}
            '{{ column }}'{{ ',' if not loop.last }}
            {% endfor %}
        )
),

differing as (
    select
        mprn,
        column_name,
        typed_value,
        value as message_value,
        greatest(from_date, typed_from_date) as from_date,
        least(to_date, typed_to_date) as to_date,
        message_id,
        message_type,
        file_id,
        line_number
    from compared
    where value is distinct from typed_value
)

select
    joined.mprn,
    joined.column_name,
    joined.typed_value,
    joined.message_value,
    joined.from_date as valid_from,
    nullif(joined.last_date, {{ last_day() }}) as valid_to,
    joined.message_id,
    joined.message_type,
    files.file_name,
    joined.line_number
from {{ neighbours_joined('differing', 'mprn, column_name, typed_value, message_value') }}
inner join {{ ref('stg_ops__files') }} as files on joined.file_id = files.file_id
