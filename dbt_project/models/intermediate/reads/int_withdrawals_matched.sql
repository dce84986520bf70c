-- A withdrawal names its message by MPRN and networks reference alone. In the North a 300W withdraws any type.
-- Of several messages of one type the latest goes, and of several types none does.
with messages as not materialized (
    select * from {{ ref('int_read_messages_selected') }}
)

select
    withdrawals.message_id,
    withdrawals.networks_reference,
    withdrawals.market_timestamp,
    count(distinct named.message_type) as type_count,
    string_agg(distinct named.message_type, ' and ' order by named.message_type) as types,
    case
        when count(distinct named.message_type) = 1
            then (array_agg(named.message_id order by named.market_timestamp desc, named.message_id desc))[1]
    end as withdrawn_message_id
from messages as withdrawals
left join messages as named
    on
        withdrawals.mprn = named.mprn
        and withdrawals.networks_reference = named.networks_reference
        and withdrawals.market_timestamp >= named.market_timestamp
        and (
            withdrawals.message_type = named.withdrawn_by
            or (
                withdrawals.message_type = '300W' and withdrawals.jurisdiction = 'NI' and named.withdrawn_by is not null
            )
        )
where
    withdrawals.kind = 'withdrawal'
    and not exists (
        select 1 from {{ ref('int_read_faults') }} as faults
        where faults.message_id = withdrawals.message_id
    )
group by withdrawals.message_id, withdrawals.networks_reference, withdrawals.market_timestamp
