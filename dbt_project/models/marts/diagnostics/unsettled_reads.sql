{{ config(materialized='view') }}

select
    reads.mprn,
    reads.serial_number,
    reads.message_type,
    reads.networks_reference,
    reads.timeslot,
    reads.period_start,
    reads.period_end,
    reads.consumption,
    reads.status,
    published.today - reads.period_end as age_days,
    reads.status = 'withdrawn' and not exists (
        select 1 from {{ ref('register_reads') }} as others
        where
            others.mprn = reads.mprn
            and others.serial_number = reads.serial_number
            and others.timeslot = reads.timeslot
            and others.unit = reads.unit
            and others.status = 'live'
            and not others.is_export
            and reads.period_end between others.period_start and others.period_end
    ) as is_withdrawn_unreplaced,
    reads.file_name,
    reads.line_number,
    reads.message_id
from {{ ref('meter_reads') }} as reads
cross join {{ published_build() }}
where reads.invoice_number is null and reads.unit = 'KWH' and not reads.is_export and reads.status <> 'superseded'
