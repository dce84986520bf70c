select
    settlement_date,
    statement,
    run,
    nullif(known_on, {{ last_day() }}) as published_on,
    lag(statement) over day as previous_statement,
    lag(known_on) over day as previous_published_on,
    coalesce(run_rank, {{ statement_rank('statement') }})::integer as statement_rank
from {{ ref('int_statements') }}
window day as (partition by settlement_date order by known_on, {{ statement_rank('statement') }}, statement)
