-- The live reads, by timeslot, that have one actual usage factor for just their own days. A read has a row for each
-- row of its meter point on those days, since its load profile may change among them.
-- The read after an opening read (320) covers that day too, but the operator starts its factor on the day after.
-- It is the factor's days that the operator gave a share of the year, so they are the ones kept.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_reads_touched', 'slice_by': ['mprn']},
    indexes=[{'columns': ['mprn']}],
) }}

with reads as (
    select
        reads.message_id,
        reads.message_type,
        reads.networks_reference,
        reads.file_id,
        reads.timeslot,
        reads.period_end,
        min(reads.line_number) as line_number,
        min(reads.period_start) as first_date,
        min(coalesce(registers.opening_date + 1, reads.period_start)) as first_date_after_opening,
        sum(reads.consumption) as consumption_kwh
    from {{ ref('int_register_reads') }} as reads
    inner join {{ ref('int_read_registers_selected') }} as registers
        on reads.message_id = registers.message_id and reads.register_number = registers.register_number
    where reads.status = 'live' and reads.kind = 'read' and reads.unit = 'KWH' and not reads.is_export
    group by
        reads.message_id, reads.message_type, reads.networks_reference, reads.file_id, reads.timeslot, reads.period_end
)

select
    factors.mprn,
    reads.message_id,
    reads.message_type,
    reads.networks_reference,
    reads.file_id,
    reads.line_number,
    reads.timeslot,
    factors.effective_date as period_start,
    reads.period_end,
    reads.consumption_kwh,
    factors.usage_factor_kwh,
    points.jurisdiction,
    points.load_profile,
    greatest(factors.effective_date, points.from_date) as from_date,
    least(reads.period_end, points.to_date) as to_date
from reads
inner join {{ ref('int_usage_factors_stated') }} as factors
    on
        reads.message_id = factors.message_id
        and reads.timeslot = factors.timeslot
        and factors.is_actual
        and factors.effective_date in (reads.first_date, reads.first_date_after_opening)
        and reads.period_end = factors.to_date
left join {{ ref('int_meter_points') }} as points
    on factors.mprn = points.mprn and factors.effective_date <= points.to_date and reads.period_end >= points.from_date
