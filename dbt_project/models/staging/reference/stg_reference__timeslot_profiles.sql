select
    file_id,
    line_number,
    jurisdiction,
    {{ without_leading_zeros('load_profile') }} as load_profile,
    timeslot,
    profile_date,
    interval_minutes,
    coefficients,
    false as is_withdrawn
from {{ reference_rows(source('raw', 'timeslot_profiles')) }}
