-- A read can state meters, a tariff or the end of supply. When it is withdrawn or superseded, the portfolio loses those
-- facts. These reads are listed so that they are not then faulted for disagreeing with the portfolio.
{{ config(materialized='ephemeral', meta={'need_not_follow': {
    'int_portfolio_messages': 'Only a read of the same meter point takes a read back, and that puts it in the slice.',
}}) }}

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
