-- The kWh of each live message in the North, where the levies are billed read by read.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_reads_touched', 'slice_by': ['mprn']},
    indexes=[{'columns': ['mprn']}],
) }}

select
    mprn,
    message_id,
    min(period_start) as period_start,
    max(period_end) as period_end,
    sum(consumption) as read_kwh
from {{ ref('int_register_reads') }}
where
    status = 'live'
    and unit = 'KWH'
    and not is_export
    and kind <> 'cumulative'
    and period_start <= period_end
    and mprn in (
        select ours.mprn from {{ ref('int_meter_points') }} as ours
        where ours.jurisdiction = 'NI'
    )
group by mprn, message_id
