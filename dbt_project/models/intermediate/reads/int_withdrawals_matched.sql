-- The message that each sound withdrawal takes back.
select * from {{ withdrawals_matched(ref('int_read_messages_selected')) }}
where not exists (
    select 1 from {{ ref('int_read_faults') }} as faults
    where faults.message_id = matched.message_id
)
