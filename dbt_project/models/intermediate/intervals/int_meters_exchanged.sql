-- The interval meters that share a day: an old one's last, which is a new one's first at the same meter point.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_meters_touched', 'slice_by': ['mprn']},
    indexes=[{'columns': ['mprn']}],
) }}

with meters as not materialized (
    select * from {{ ref('int_meters') }}
    where metering = 'interval' and mprn in (select touched.mprn from {{ ref('int_meters_touched') }} as touched)
),

-- A row that is followed at once by another of the same meter is a correction, and no removal.
pairs as (
    select
        old_meters.mprn,
        old_meters.to_date as exchange_date,
        old_meters.serial_number as old_serial_number,
        old_meters.registers as old_registers,
        new_meters.serial_number as new_serial_number,
        new_meters.registers as new_registers
    from meters as old_meters
    inner join meters as new_meters
        on
            old_meters.mprn = new_meters.mprn
            and old_meters.to_date = new_meters.from_date
            and old_meters.to_date < new_meters.to_date
    where
        old_meters.to_date < {{ last_day() }}
        and not exists (
            select 1 from meters as others
            where
                others.mprn = old_meters.mprn
                and (
                    (others.serial_number = old_meters.serial_number and others.from_date = old_meters.to_date + 1)
                    or (others.serial_number = new_meters.serial_number and others.to_date = new_meters.from_date - 1)
                )
        )
)

-- The old and the new meter share the registers that both have. A meter with no list of registers may have any.
select distinct
    pairs.mprn,
    pairs.exchange_date,
    known.register,
    sides.serial_number,
    sides.is_new
from pairs
inner join {{ ref('registers') }} as known
    on
        known.register = known.counts_as
        and known.interval_units is not null
        and (pairs.old_registers is null or known.register = any(pairs.old_registers))
        and (pairs.new_registers is null or known.register = any(pairs.new_registers))
cross join
    lateral (
        values (pairs.old_serial_number, false), (pairs.new_serial_number, true)
    ) as sides (serial_number, is_new)
