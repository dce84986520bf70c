-- The history of the meter points whose data comes from market messages. A new row starts wherever a column changes,
-- and there is none after the customer is lost.
{{ config(materialized='ephemeral') }}

with stated as not materialized (
    select * from {{ ref('int_portfolio_values_kept') }}
),

turns as (
    select distinct
        mprn,
        from_date
    from stated
),

-- A row cites the file and line that took effect last. Of several on one day, it cites the registration.
{% set newest -%}
stated.from_date desc, stated.column_name = 'status' desc, stated.market_timestamp desc, stated.message_id
{%- endset %}
pieces as (
    select
        turns.mprn,
        turns.from_date,
        min(stated.to_date) as to_date,
        {% for column in typed_columns() + ['is_energised'] %}
        min(stated.value) filter (where stated.column_name = '{{ column }}') as {{ column }},
        {% endfor %}
        bool_or(stated.column_name = 'status' and stated.value = 'inactive' and stated.message_id is not null)
            as is_lost,
        (array_agg(stated.file_id order by {{ newest }}))[1] as file_id,
        (array_agg(stated.line_number order by {{ newest }}))[1] as line_number
    from turns
    inner join stated on turns.mprn = stated.mprn and turns.from_date between stated.from_date and stated.to_date
    group by turns.mprn, turns.from_date
),

-- A piece also ends where the next begins, as happens when a column gets its first value.
held as (
    select
        mprn,
        from_date,
        least(to_date, lead(from_date) over (partition by mprn order by from_date) - 1) as to_date,
        {{ typed_columns() | join(', ') }},
        is_energised,
        is_lost,
        file_id,
        line_number
    from pieces
)

select
    mprn,
    from_date,
    last_date as to_date,
    {% for column in typed_columns() %}
    {{ column }}{{ '::numeric' if column == 'mic_kva' }},
    {% endfor %}
    is_energised::boolean,
    file_id,
    line_number
from {{ neighbours_joined('held', 'mprn, is_lost, is_energised, ' ~ typed_columns() | join(', ')) }}
where not is_lost
