-- Each meter's history as meters files give it. A later file restates a meter from the first day that it gives.
with sent as (
    select
        *,
        {{ first_source(
            'mprn, serial_number, valid_from, valid_to, metering, registers, generator_id, is_withdrawn'
        ) }} as source
    from {{ ref('stg_reference__meters') }}
    where mprn in (select touched.mprn from {{ ref('int_meters_touched') }} as touched)
),

-- Register codes are translated once for each different list, since there are far fewer lists than meters.
lists as materialized (
    select
        registers,
        coalesce({{ counted_registers('sent_lists.registers') }}, registers) as counted_registers
    from (select distinct registers from sent) as sent_lists
)

select
    restated.mprn,
    restated.serial_number,
    restated.valid_from as from_date,
    restated.to_date,
    restated.metering,
    lists.counted_registers as registers,
    restated.generator_id,
    restated.source[1] as file_id,
    restated.source[2]::integer as line_number
from {{ later_file_restates('sent', 'mprn, serial_number') }}
left join lists on restated.registers = lists.registers
