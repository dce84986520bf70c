-- Our own demand for each party, day and settlement run. A figure is null unless we have every period that it needs:
-- the whole day, or for the Capacity Market periods 33 to 38.
{{ config(materialized='incremental') }}

with periods as (
    select distinct
        party_id,
        settlement_date,
        settlement_code,
        settlement_period,
        chargeable_mwh,
        excluded_mwh,
        cm_mwh
    from {{ latest_file_wins(
        ref('stg_reference__gb_demand'), 'party_id, settlement_date, settlement_code, settlement_period'
    ) }}
    where settlement_period between 1 and {{ half_hours_in('settlement_date') }}
)

select
    party_id,
    settlement_date,
    settlement_code,
    case
        when count(chargeable_mwh) = {{ half_hours_in('settlement_date') }} then sum(chargeable_mwh)
    end as chargeable_mwh,
    case when count(excluded_mwh) = {{ half_hours_in('settlement_date') }} then sum(excluded_mwh) end as excluded_mwh,
    case
        when count(cm_mwh) filter (where settlement_period between 33 and 38) = 6
            then sum(cm_mwh) filter (where settlement_period between 33 and 38)
    end as cm_mwh
from periods
group by party_id, settlement_date, settlement_code
