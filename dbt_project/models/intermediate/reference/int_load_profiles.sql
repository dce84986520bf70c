-- Each load profile's coefficients for each day. The latest file wins.
{{ config(materialized='incremental') }}

select
    jurisdiction,
    load_profile,
    profile_date,
    interval_minutes,
    coefficients
from {{ latest_file_wins(ref('stg_reference__load_profiles'), 'jurisdiction, load_profile, profile_date') }}
