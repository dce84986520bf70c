-- The invoices whose positions are worked out again, because a part, a finding or a credit changed.
select invoice_id from {{ ref('int_findings_touched') }}
where invoice_id is not null
union
select invoice_id from {{ changes(ref('int_network_position_parts')) }}
union
select invoice_id from {{ changes(ref('int_sem_position_parts')) }}
union
select invoice_id from {{ changes(ref('int_total_position_parts')) }}
