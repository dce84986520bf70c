-- The rates in force, each with its source. On each day the latest file wins, and any file beats a shipped rate.
{{ config(materialized='incremental') }}

with sent as (
    select
        *,
        {{ first_source(
            'scheme, tariff, charge, timeslot, rate, per, factor, tier_from, tier_to, valid_from, valid_to,
            is_withdrawn'
        ) }} as source,
        null as publisher
    from {{ ref('stg_reference__rates') }}
    union all
    select
        0,
        null,
        scheme,
        '',
        charge,
        '',
        rate,
        per,
        null,
        null,
        null,
        valid_from,
        valid_to,
        false,
        null,
        publisher
    from {{ ref('default_rates') }}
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
    publisher,
    source[1] as file_id,
    source[2]::integer as line_number
from {{ latest_file_wins_each_day('sent', 'scheme, tariff, charge, timeslot') }}
