-- The reads and withdrawals of the meter points in this build's slice.
select * from {{ ref('int_read_messages_sent') }}
where mprn in (select touched.mprn from {{ ref('int_reads_touched') }} as touched)
