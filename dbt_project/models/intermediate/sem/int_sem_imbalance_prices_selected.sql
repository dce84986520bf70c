-- SEMO's imbalance price of each half-hour, as last published, on the days in this build's slice.
{{ config(materialized='ephemeral') }}

with imbalance_sent as (
    {{ on_days(ref('stg_sem__imbalance_prices'), ref('int_sem_days_touched')) }}
)

select distinct on (interval_start)
    interval_start,
    price
from imbalance_sent
order by interval_start asc, published_at desc nulls last, sha256 desc, line_number desc
