-- The days and statements to total again. They include any that a failed build changed in int_demand_totals: later
-- files may have cancelled out the reason for that change, which must then be undone.
select
    settlement_date,
    statement
from {{ ref('int_demand_changes') }}
union
select
    settlement_date,
    statement
from {{ changes(ref('int_statements')) }}
{% if not should_full_refresh() %}
union
select
    settlement_date,
    statement
from {{ changes_table(this, 'int_demand_totals') }}
{% endif %}
