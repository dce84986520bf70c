{{ config(meta={
    'slice': 'int_lacking_days_touched',
    'slice_by': ['settlement_date', 'statement'],
    'index_by': ['settlement_date, statement', 'mprn'],
}) }}

select
    lacking.supplier_unit,
    lacking.statement,
    lacking.settlement_date,
    lacking.mprn,
    lacking.lacks,
    lacking.basis,
    lacking.estimated_mwh,
    bounds.unit_lacking_share,
    bounds.low_mwh is not null as has_bounds
from {{ ref('int_lacking_points') }} as lacking
inner join {{ ref('int_net_demand_bounds') }} as bounds
    on
        lacking.settlement_date = bounds.settlement_date
        and lacking.statement = bounds.statement
        and lacking.supplier_unit = bounds.supplier_unit
        and bounds.period = 1
