select
    file_id,
    line_number,
    upper(party_id) as party_id,
    settlement_date,
    upper(settlement_code) as settlement_code,
    settlement_period,
    chargeable_mwh,
    excluded_mwh,
    cm_mwh,
    coalesce(withdrawn, false) as is_withdrawn
from {{ reference_rows(source('raw', 'gb_demand')) }}
