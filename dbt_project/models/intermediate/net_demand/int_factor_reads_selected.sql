-- The reads whose usage factors this build checks.
{{ config(materialized='ephemeral') }}

select * from {{ ref('int_factor_reads') }}
where mprn in (select touched.mprn from {{ ref('int_factor_checks_touched') }} as touched)
