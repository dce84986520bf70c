-- The days whose SEM findings, or whose invoices, have changed.
select settlement_date as period_end from {{ changes(ref('int_sem_statement_findings')) }}
union
select day.local_date
from {{ changes(ref('int_sem_invoices_checked')) }}
cross join lateral {{ each_day('changes.period_start', 'changes.period_end') }} as day
