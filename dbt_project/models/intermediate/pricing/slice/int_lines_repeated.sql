-- The days of a line that an earlier line has billed, where neither is ever cancelled.
-- With the very same dates it is a duplicate.
with pairs as (
    select
        lines.line_id,
        earlier.invoice_id,
        earlier.line_number,
        earlier.invoice_order,
        {{ days('earlier.period_start', 'earlier.period_end') }} as earlier_days,
        (earlier.period_start, earlier.period_end) = (lines.period_start, lines.period_end) as is_same_period
    from {{ ref('int_lines_selected') }} as lines
    inner join {{ ref('int_invoice_lines') }} as earlier
        on
            lines.account = earlier.account
            and lines.scheme = earlier.scheme
            and lines.charge_code = earlier.charge_code
            and lines.period_start <= earlier.period_end
            and lines.period_end >= earlier.period_start
            and {{ is_earlier('earlier', 'lines') }}
    where
        lines.state = 'normal'
        and earlier.state = 'normal'
        and not lines.is_cancelled
        and earlier.origin <> 'estimate'
        -- A charge that has been billed needs no estimate, whichever meter and timeslot the bill named.
        and (
            lines.origin = 'estimate'
            or (lines.serial_number, lines.timeslot) = (earlier.serial_number, earlier.timeslot)
        )
        and (lines.account <> '' or lines.participant = earlier.participant)
        -- A levy's line for one read bills that read's kWh, so reads may overlap. It is a repeat only when another
        -- invoice bills a read with the same dates.
        and (lines.read_kwh is null or (
            lines.invoice_id <> earlier.invoice_id
            and (lines.period_start, lines.period_end) = (earlier.period_start, earlier.period_end)
        ))
        and not exists (
            select 1 from {{ ref('int_cancellations') }} as cancellations
            where cancellations.cancelled_line_id = earlier.line_id
        )
        -- A Northern VAT line taxes whatever else its MPRN has on the invoice, so its dates may well recur.
        and not (lines.charge_code = 'vat' and lines.jurisdiction = 'NI' and lines.origin = 'sheet')
)

select distinct on (line_id)
    line_id,
    is_same_period as is_duplicate,
    invoice_id as repeated_invoice_id,
    line_number as repeated_line_number,
    range_agg(earlier_days) over line as repeated_days,
    range_agg(earlier_days) filter (where not is_same_period) over line as overlapping_days
from pairs
window line as (partition by line_id)
order by line_id asc, is_same_period desc, invoice_order asc, line_number asc
