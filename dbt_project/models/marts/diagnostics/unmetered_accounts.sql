{{ config(materialized='view') }}

select
    points.mprn,
    points.site_name,
    points.jurisdiction,
    points.participant,
    points.metering,
    latest.last_data_date,
    published.today - latest.last_data_date as days_since_data,
    points.is_energised
from {{ ref('meter_points') }} as points
cross join {{ published_build() }}
cross join
    lateral (
        select greatest(
            (
                select max(days.read_date) from {{ ref('interval_day_sources') }} as days
                where days.mprn = points.mprn and days.interval_count > 0
            ),
            (
                select max(reads.period_end) from {{ ref('register_reads') }} as reads
                where reads.mprn = points.mprn and reads.status = 'live'
            )
        ) as last_data_date
    ) as latest
where points.is_supplied and published.today between points.valid_from and coalesce(points.valid_to, {{ last_day() }})
