select
    file_id,
    line_number,
    supplier_unit,
    interval_start,
    position_mwh,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'sem_positions')) }}
