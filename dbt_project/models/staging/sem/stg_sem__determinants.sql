select
    file_id,
    line_number,
    supplier_unit,
    lower(statement) as statement,
    interval_start,
    net_demand_mwh,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'sem_determinants')) }}
