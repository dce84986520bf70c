-- The meters, tariff or end of supply that a read stated go when it is withdrawn or superseded. Where messages keep
-- the meter point, such a read must not then be faulted for disagreeing with what is left.
{{ config(materialized='ephemeral') }}

select
    message_id,
    status
from {{ ref('int_portfolio_messages') }} as messages
where
    status in ('withdrawn', 'superseded')
    and mprn in (select touched.mprn from {{ ref('int_reads_touched') }} as touched)
    and exists (
        select 1 from {{ ref('int_meter_points') }} as ours
        where ours.mprn = messages.mprn and ours.source = 'messages'
    )
