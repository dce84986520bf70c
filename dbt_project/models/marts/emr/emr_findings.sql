select
    invoice_number,
    line_number,
    check_name,
    stated_value,
    expected_value,
    detail,
    scheme,
    file_name,
    invoice_id
from {{ ref('int_emr_checks') }}
where is_failed
