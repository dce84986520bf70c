{{ config(materialized='view') }}

select
    reports.month_start,
    reports.version,
    reports.version = max(reports.version) over (partition by reports.month_start) as is_latest,
    reports.frozen_by,
    reports.frozen_at,
    reports.build_id,
    -- Text, because an export cuts a timestamp to the second, which would leave out the last file or decision.
    to_char(reports.known_at at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.US"Z"') as known_at,
    reports.note,
    reports.report_id
from {{ source('ops', 'monthly_reports') }} as reports
cross join {{ published_build() }}
where reports.frozen_at <= published.known_at
