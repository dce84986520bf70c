-- The charges that have a rate on any day. This changes far less often than the rates do, so a model that needs only to
-- know whether a rate exists is built again less often by reading this.
{{ config(materialized='incremental') }}

select distinct
    scheme,
    tariff,
    charge,
    timeslot
from {{ ref('int_rates') }}
