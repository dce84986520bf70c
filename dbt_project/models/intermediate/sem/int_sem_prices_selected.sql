-- The prices table's price of each component and half-hour, on the days in this build's slice.
{{ config(materialized='ephemeral') }}

with prices_sent as (
    {{ on_days(ref('stg_sem__prices'), ref('int_sem_days_touched')) }}
)

select distinct
    component,
    jurisdiction,
    interval_start,
    price
from {{ latest_file_wins('prices_sent', 'component, jurisdiction, interval_start') }}
