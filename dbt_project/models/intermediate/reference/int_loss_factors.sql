-- The loss factors in force. For each code, timeslot and day, the latest file wins.
{{ config(materialized='incremental') }}

select
    jurisdiction,
    loss_factor_code,
    timeslot,
    from_date,
    to_date,
    factor
from {{ latest_file_wins_each_day(ref('stg_reference__loss_factors'), 'jurisdiction, loss_factor_code, timeslot') }}
