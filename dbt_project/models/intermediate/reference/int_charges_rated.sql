-- What has a rate on any day. It changes far less often than the rates do.
{{ config(materialized='incremental') }}

select distinct
    scheme,
    tariff,
    charge,
    timeslot
from {{ ref('int_rates') }}
