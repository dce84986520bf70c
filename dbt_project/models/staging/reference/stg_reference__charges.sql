select
    file_id,
    line_number,
    scheme,
    lower(charge) as charge,
    lower(determinant) as determinant,
    parameter,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'charges')) }}
