-- The parts of the positions to work out again, from every family of bills. A model that is added here is also added
-- to int_positions_touched.
{{ config(materialized='ephemeral') }}

with parts as (
    select {{ position_part_columns() }} from {{ ref('int_network_position_parts') }}
    union all
    select {{ position_part_columns() }} from {{ ref('int_sem_position_parts') }}
    union all
    select {{ position_part_columns() }} from {{ ref('int_total_position_parts') }}
)

select * from parts
where invoice_id in (select touched.invoice_id from {{ ref('int_positions_touched') }} as touched)
