select
    file_id,
    line_number,
    settlement_date,
    upper(cfd_id) as cfd_id,
    payment_amount,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'cfd_generation')) }}
