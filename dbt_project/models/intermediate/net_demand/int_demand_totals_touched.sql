-- Its own changes are in the slice too: after a failed build, what reached a statement may have cancelled out.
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
