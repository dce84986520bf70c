-- The findings of every family of bills. A model that is added here is also added to int_findings_touched.
{{ config(materialized='view') }}

select {{ finding_columns() }} from {{ ref('int_network_findings') }}
union all
select {{ finding_columns() }} from {{ ref('int_sem_findings') }}
union all
select {{ finding_columns() }} from {{ ref('int_gb_findings') }}
union all
select {{ finding_columns() }} from {{ ref('int_total_findings') }}
