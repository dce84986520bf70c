{{ config(materialized='view') }}

select * from {{ ref('int_sheet_lines') }}
union all
select * from {{ ref('int_generated_lines') }}
