select
    register,
    counts_as
from {{ ref('registers') }}
