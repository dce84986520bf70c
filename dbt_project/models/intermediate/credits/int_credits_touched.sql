-- The credits to balance again, because they or their allocations changed. A debit is also a finding, under its own id.
select credit_id from {{ changes(ref('int_credits')) }}
union
select credit_id from {{ changes(ref('int_credits_set_off')) }}
union
select unnest(array[credit_id, finding_id]) from {{ changes(ref('int_credits_matched')) }}
union
select credit_id from {{ changes(ref('int_sem_totals_put_right')) }}
