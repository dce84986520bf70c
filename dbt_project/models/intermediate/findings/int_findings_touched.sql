-- The findings to publish again, because they came, went or changed.
select distinct
    finding_id,
    invoice_id
from (
    select
        finding_id,
        invoice_id
    from {{ changes(ref('int_network_findings')) }}
    union all
    select
        finding_id,
        invoice_id
    from {{ changes(ref('int_sem_findings')) }}
    union all
    select
        finding_id,
        invoice_id
    from {{ changes(ref('int_sem_totals_put_right')) }}
    union all
    select
        finding_id,
        invoice_id
    from {{ changes(ref('int_gb_findings')) }}
    union all
    select
        finding_id,
        invoice_id
    from {{ changes(ref('int_total_findings')) }}
    union all
    select
        finding_id,
        invoice_id
    from {{ changes(ref('int_adjustment_findings')) }}
    union all
    select
        finding_id,
        invoice_id
    from {{ changes(ref('int_credits_set_off')) }}
    union all
    select
        finding_id,
        invoice_id
    from {{ changes(ref('int_credits_matched')) }}
) as changed
