select
    file_id,
    line_number,
    jurisdiction,
    upper(tariff) as tariff,
    tariff_group,
    subject_to_ccl as is_subject_to_ccl,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'tariff_groups')) }}
