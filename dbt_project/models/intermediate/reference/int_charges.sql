-- Each charge's determinant, from the latest file or else as shipped. A parameter may be a fraction, such as 1/3.
{{ config(materialized='incremental') }}

with sent as (
    select
        file_id,
        scheme,
        charge,
        determinant,
        parameter,
        is_withdrawn
    from {{ ref('stg_reference__charges') }}
    union all
    select
        0 as file_id,
        scheme,
        lower(charge) as charge,
        determinant,
        parameter,
        false as is_withdrawn
    from {{ ref('default_charges') }}
)

select distinct
    scheme,
    charge,
    determinant,
    {{ divide(
        "split_part(parameter, '/', 1)", "coalesce(nullif(split_part(parameter, '/', 2), ''), '1')::numeric"
    ) }} as parameter,
    parameter as parameter_text
from {{ latest_file_wins('sent', 'scheme, charge') }}
