select
    file_id,
    line_number,
    supplier_unit,
    participant,
    jurisdiction,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'supplier_units')) }}
