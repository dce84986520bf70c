{{ config(meta={
    'slice': 'int_interval_days_touched', 'slice_by': ['mprn', 'read_date'], 'index_by': ['mprn, read_date'],
}) }}

select
    versions.file_id,
    versions.total_watts,
    versions.channel_number,
    versions.peak_watts,
    versions.read_date,
    versions.known_from,
    versions.known_to,
    versions.interval_minutes,
    versions.interval_count,
    versions.expected_count,
    versions.mprn,
    versions.serial_number,
    versions.register,
    versions.merged_watts,
    versions.merged_statuses
from {{ ref('int_interval_versions') }} as versions
inner join {{ ref('int_interval_days_touched') }} as touched
    on versions.mprn = touched.mprn and versions.read_date = touched.read_date
