-- Import less export. A side that the meter did not send for the day is not there; one that it sent without this
-- interval is unknown, and so is the net.
{{ config(materialized='view') }}

with sides as (
    select
        mprn,
        serial_number,
        read_date,
        interval_start,
        min(interval_minutes) as interval_minutes,
        count(*) as side_count,
        max(power) filter (where register = '50') as import_kw,
        max(power) filter (where register = '52') as export_kw
    from {{ ref('interval_values') }}
    where register in ('50', '52')
    group by mprn, serial_number, read_date, interval_start
)

select
    sides.mprn,
    sides.serial_number,
    sides.read_date,
    sides.interval_start,
    sides.interval_minutes,
    sides.import_kw,
    sides.export_kw,
    case
        when sides.side_count = (
            select count(*) from {{ ref('interval_day_sources') }} as sources
            where
                sources.mprn = sides.mprn
                and sources.read_date = sides.read_date
                and sources.serial_number = sides.serial_number
                and sources.register in ('50', '52')
                and sources.known_to = {{ last_day() }}
        ) then coalesce(sides.import_kw, 0) - coalesce(sides.export_kw, 0)
    end as power
from sides
