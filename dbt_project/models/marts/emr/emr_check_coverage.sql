select
    scheme,
    invoice_number,
    check_name,
    coalesce(sum(record_count) filter (where is_failed is not null), 0)::bigint as made_count,
    coalesce(sum(record_count) filter (where is_failed), 0)::bigint as failed_count,
    coalesce(sum(record_count) filter (where is_failed is null), 0)::bigint as skipped_count,
    invoice_id
from {{ ref('int_emr_checks') }}
group by invoice_id, scheme, invoice_number, check_name
