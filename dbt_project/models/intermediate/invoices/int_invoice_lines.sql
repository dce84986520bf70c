-- Every line to price: those of backing sheets, and those made for entered invoices and estimates.
{{ config(materialized='view') }}

select * from {{ ref('int_sheet_lines') }}
union all
select * from {{ ref('int_generated_lines') }}
