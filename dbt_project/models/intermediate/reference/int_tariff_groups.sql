-- Each tariff's group, from the latest file or else as shipped. A group is domestic if its name starts with
-- "domestic". That decides its class for the Republic's PSO and, unless the file says otherwise, spares it the CCL.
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
),

groups as (
    select
        *,
        tariff_group ilike 'domestic%' as is_domestic
    from {{ latest_file_wins('sent', 'jurisdiction, tariff') }}
)

select distinct
    jurisdiction,
    tariff,
    tariff_group,
    coalesce(is_subject_to_ccl, not is_domestic) as is_subject_to_ccl,
    is_domestic
from groups
