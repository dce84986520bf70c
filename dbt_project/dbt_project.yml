name: shadowsettle
profile: shadowsettle
require-dbt-version: ">=1.11.0"

flags:
  send_anonymous_usage_stats: false

query-comment: null

vars:
  # The product passes the name of every model in models/intermediate/determinants. This serves dbt run by hand.
  determinants:
    [capacity, charging_capacity, days, energy, excess_capacity, excess_reactive, loss_adjusted_energy,
     statement_energy, unauthorised_energy]

models:
  shadowsettle:
    +sql_header: "set jit = off; set datestyle = iso, ymd; set timezone = utc;"
    staging:
      +schema: staging
      +materialized: view
    # A `table` holds only the slice that this build works on. An `incremental` model holds all history.
    intermediate:
      +schema: intermediate
      +materialized: table
      determinants:
        +materialized: ephemeral
    marts:
      +schema: unpublished
      +materialized: table
      +contract:
        enforced: true

seeds:
  shadowsettle:
    +schema: staging
    +post-hook: "analyze {{ this }}"
