-- Each day of the curves that are published for one timeslot of a load profile. The latest file wins.
{{ config(materialized='incremental') }}
{% set key = 'jurisdiction, load_profile, timeslot, profile_date' %}

select
    {{ key }},
    interval_minutes,
    coefficients
from {{ latest_file_wins(ref('stg_reference__timeslot_profiles'), key) }}
