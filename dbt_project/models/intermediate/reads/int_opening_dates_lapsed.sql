-- A read that follows an opening read (320) also covers the opening read's date. If the opening read is withdrawn,
-- replaced or an exception, that date "lapses": the following read does not cover it after all.
with accepted as (
    select distinct on (openings.mprn, coalesce(openings.networks_reference, openings.message_id::text))
        openings.message_id,
        openings.mprn,
        openings.read_date
    from {{ ref('int_read_messages_selected') }} as openings
    where
        openings.kind = 'opening'
        and not exists (
            select 1 from {{ ref('int_read_faults') }} as faults
            where
                faults.message_id = openings.message_id
                and {{ fails_check('faults.wrong_days', 'faults.checked_days') }}
        )
    order by
        openings.mprn asc, coalesce(openings.networks_reference, openings.message_id::text) asc,
        openings.market_timestamp desc, openings.message_id desc
),

live as (
    select * from accepted
    where not exists (
        select 1 from {{ ref('int_withdrawals_matched') }} as withdrawals
        where withdrawals.withdrawn_message_id = accepted.message_id
    )
)

select
    registers.message_id,
    range_agg({{ days('registers.opening_date', 'registers.opening_date') }}) as lapsed_days
from {{ ref('int_read_registers_selected') }} as registers
where
    registers.opening_date = registers.period_start
    and not exists (
        select 1 from live
        where live.mprn = registers.mprn and live.read_date = registers.opening_date
    )
group by registers.message_id
