{{ config(meta={'index_by': ['register']}) }}

select
    register,
    counts_as
from {{ ref('registers') }}
