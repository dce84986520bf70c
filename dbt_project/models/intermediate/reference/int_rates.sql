{{ config(materialized='incremental') }}

with sent as (
    select
        *,
        {{ first_source(
            'scheme, tariff, charge, timeslot, rate, per, factor, tier_from, tier_to, valid_from, valid_to,
            is_withdrawn'
        ) }} as source
    from {{ ref('stg_reference__rates') }}
)

select
    scheme,
    tariff,
    charge,
    timeslot,
    from_date,
    to_date,
    rate,
    per,
    factor,
    tier_from,
    tier_to,
    source[1] as file_id,
    source[2]::integer as line_number
from {{ latest_file_wins_each_day('sent', 'scheme, tariff, charge, timeslot') }}
