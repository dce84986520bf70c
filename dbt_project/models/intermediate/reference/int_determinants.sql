-- Each determinant's row, from our seed or from a user's own, which wins. Rows are read as JSON so that a user's seed
-- may leave out the columns that it does not need.
{{ config(materialized='view') }}

with declared as (
    {%- for seed in var('determinant_seeds', ['determinants']) %}
    select
        {{ loop.index }} as precedence,
        to_jsonb(seed.*) as cells
    from {{ ref(seed) }} as seed
    {{ 'union all' if not loop.last }}
    {%- endfor %}
)

select distinct on (cells ->> 'determinant')
    cells ->> 'determinant' as determinant,
    {{ words("cells ->> 'account_kinds'") }} as account_kinds,
    {{ words("cells ->> 'rate_units'") }} as rate_units,
    cells ->> 'quantity_unit' as quantity_unit,
    {{ words("cells ->> 'registers'") }} as registers,
    {{ words("cells ->> 'optional_registers'") }} as optional_registers,
    {{ words("cells ->> 'read_units'") }} as read_units,
    (cells ->> 'needs_mic')::boolean is true as needs_mic,
    (cells ->> 'needs_loss_factors')::boolean is true as needs_loss_factors,
    (cells ->> 'skips_quarter_hours')::boolean is true as skips_quarter_hours,
    cells ->> 'wording' as wording,
    cells ->> 'supplier_unit_wording' as supplier_unit_wording
from declared
order by cells ->> 'determinant' asc, precedence desc
