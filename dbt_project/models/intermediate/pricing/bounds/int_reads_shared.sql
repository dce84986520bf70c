-- The reads of each billed energy line for which it matters how some read divides. A read that later messages have
-- partly replaced is taken as the part that still counts.
with pricings as materialized (
    select
        pricing_id,
        range_agg({{ days('run_start', 'run_end') }}) as line_days
    from {{ ref('int_pricing_runs') }}
    where
        pricing_id in (
            select runs.pricing_id
            from {{ ref('int_runs_metered') }} as metered
            inner join {{ ref('int_pricing_runs') }} as runs on metered.run_id = runs.run_id
            where metered.has_shared_read and runs.determinant = 'energy' and runs.origin = 'sheet'
        )
    group by pricing_id
),

-- The registers of one message add up.
reads as (
    select
        reads.pricing_id,
        reads.run_id,
        reads.rate_run_id,
        reads.is_cumulative,
        reads.covered_days,
        reads.read_day_count,
        pricings.line_days,
        concat_ws('|', reads.serial_number, reads.timeslot, reads.from_date) as read_key,
        {{ days('reads.from_date', 'reads.to_date') }} as read_days,
        sum(reads.consumption) as consumption
    from {{ ref('int_run_reads') }} as reads
    inner join pricings on reads.pricing_id = pricings.pricing_id
    where reads.unit = 'KWH' and not isempty(reads.covered_days)
    group by
        reads.pricing_id, reads.run_id, reads.rate_run_id, reads.is_cumulative, reads.covered_days,
        reads.read_day_count, pricings.line_days, reads.serial_number, reads.timeslot, reads.from_date, reads.to_date
)

select
    pricing_id,
    run_id,
    rate_run_id,
    read_key,
    is_cumulative,
    read_days,
    covered_days,
    line_days,
    not line_days @> read_days as is_crossing,
    {{ day_count('covered_days') }} as day_count,
    {{ divide('consumption * ' ~ day_count('covered_days'), 'read_day_count') }} as even_kwh,
    {{ divide('consumption * (upper(read_days) - lower(read_days))', 'read_day_count') }} as read_kwh
from reads
