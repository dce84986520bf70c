{{ config(materialized='view') }}

select
    mprn,
    timeslot,
    from_date as valid_from,
    nullif(to_date, {{ last_day() }}) as valid_to,
    usage_factor,
    is_actual,
    is_override,
    decided_by,
    message_id
from {{ ref('usage_factor_versions') }}
where known_to = {{ last_day() }}
