-- The months for which someone has asked for estimates.
{{ config(materialized='incremental') }}

select distinct
    month_start,
    month_end
from {{ ref('stg_ops__estimate_requests') }}
