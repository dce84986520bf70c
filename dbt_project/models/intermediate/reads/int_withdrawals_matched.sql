-- The message that each withdrawal takes back, unless the withdrawal has a fault of its own.
select * from {{ withdrawals_matched(ref('int_read_messages_selected')) }}
where not exists (
    select 1 from {{ ref('int_read_faults') }} as faults
    where faults.message_id = matched.message_id
)
