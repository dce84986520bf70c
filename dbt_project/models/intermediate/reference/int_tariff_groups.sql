-- Each tariff's group, from the latest file or else as shipped. Unless told, all but domestic groups pay the CCL.
{{ config(materialized='incremental') }}

with sent as (
    select * from {{ ref('stg_reference__tariff_groups') }}
    union all
    select
        0,
        null,
        jurisdiction,
        tariff,
        tariff_group,
        null,
        false
    from {{ ref('default_tariff_groups') }}
)

select distinct
    jurisdiction,
    tariff,
    tariff_group,
    coalesce(is_subject_to_ccl, tariff_group not ilike 'domestic%') as is_subject_to_ccl
from {{ latest_file_wins('sent', 'jurisdiction, tariff') }}
