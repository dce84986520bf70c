{{ config(materialized='incremental') }}

select distinct
    month_start,
    month_end
from {{ ref('stg_ops__estimate_requests') }}
