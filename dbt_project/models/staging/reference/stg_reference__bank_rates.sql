select
    file_id,
    line_number,
    rate_date,
    rate_percent,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'bank_rates')) }}
