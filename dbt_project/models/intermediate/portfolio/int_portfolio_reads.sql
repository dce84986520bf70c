-- The reads that also state something of their meter point. A read is checked against the portfolio, so the portfolio
-- cannot wait for those checks. Here a read is therefore withdrawn or superseded even if it, or the message that
-- replaces it, later turns out to be an exception.
{{ config(materialized='ephemeral') }}

with reads as materialized (
    select * from {{ ref('int_read_messages_sent') }}
    where
        kind <> 'cumulative'
        and mprn in (select touched.mprn from {{ ref('int_meter_points_touched') }} as touched)
),

withdrawn as (
    select distinct withdrawn_message_id as message_id from {{ withdrawals_matched('reads') }}
    where is_recipient_known
)

select
    reads.*,
    case
        when withdrawn.message_id is not null then 'withdrawn'
        when reads.networks_reference is not null and lead(reads.message_id) over versions is not null then 'superseded'
        else 'accepted'
    end as status
from reads
left join withdrawn on reads.message_id = withdrawn.message_id
where reads.message_type in (select types.message_type from {{ ref('portfolio_types') }} as types)
window versions as (
    partition by reads.mprn, reads.message_type, reads.networks_reference
    order by reads.market_timestamp, reads.message_id
)
