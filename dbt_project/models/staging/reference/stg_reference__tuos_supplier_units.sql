select
    file_id,
    line_number,
    upper(account_code) as account_code,
    upper(vmeter_name) as vmeter_name,
    supplier_unit,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'tuos_supplier_units')) }}
