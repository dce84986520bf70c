select
    scheme,
    charge,
    determinant,
    parameter_text as parameter
from {{ ref('int_charges') }}
