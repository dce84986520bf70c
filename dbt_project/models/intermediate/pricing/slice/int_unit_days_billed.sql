-- The days for which a bill or an estimate needs net demand.
{{ config(materialized='incremental') }}

with periods as (
    select
        period_start,
        period_end
    from {{ ref('int_sheet_lines') }}
    where state = 'normal' and account in (select units.supplier_unit from {{ ref('int_supplier_units') }} as units)
    union
    select
        month_start,
        month_end
    from {{ ref('int_estimate_months') }}
)

select distinct day.local_date as settlement_date
from periods
cross join lateral {{ each_day('periods.period_start', 'periods.period_end') }} as day
