-- For each TUoS charge, its timeslot and the codes of the rows that give its quantity and its rate.
{{ config(materialized='incremental') }}

select distinct
    charge,
    quantity_code,
    rate_code,
    timeslot
from {{ latest_file_wins(ref('stg_reference__tuos_determinants'), 'charge') }}
