{{ config(materialized='view') }}

select
    reads.*,
    (
        select lines.invoice_number
        from {{ ref('invoice_variances') }} as lines
        where
            lines.account = reads.mprn
            and lines.scheme in ('ROI_DUOS', 'NI_DUOS')
            and lines.determinant = 'energy'
            and lines.state = 'normal'
            and not lines.is_cancelled
            and coalesce(lines.timeslot, reads.timeslot) = reads.timeslot
            and coalesce(lines.serial_number, reads.serial_number) = reads.serial_number
            and reads.period_end between lines.period_start and lines.period_end
        order by lines.invoice_date desc, length(lines.invoice_number) desc, lines.invoice_number desc
        limit 1
    ) as invoice_number
from {{ ref('register_reads') }} as reads
