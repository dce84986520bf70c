name: shadowsettle
version: "0.2.0"  # The release that these rules came from.
profile: shadowsettle
require-dbt-version: ">=1.11.0"

flags:
  send_anonymous_usage_stats: false

query-comment: null

on-run-start: "{{ refuse_dbt_by_hand() }}"

vars:
  # From format 2, builds check the slice rules, and an edit rebuilds only the models that it reaches.
  rules_format: 2
  # The product passes the name of every model in models/intermediate/determinants. This serves dbt run by hand.
  determinants:
    [capacity, charging_capacity, days, energy, excess_capacity, excess_reactive, loss_adjusted_energy,
     statement_energy, unauthorised_energy]

models:
  shadowsettle:
    # Most models keep as many rows as they read, and at its usual cost a row Postgres would run none in parallel.
    # Each model is analysed as it is made, which a smaller sample makes three times quicker.
    +sql_header: >
      set jit = off; set datestyle = iso, ymd; set timezone = utc;
      set parallel_tuple_cost = 0.001; set default_statistics_target = 30;
    # A model is a mart, which builds publish, unless it is in one of these two folders.
    +schema: unpublished
    +materialized: table
    staging:
      +schema: staging
      +materialized: view
    # A `table` holds only the slice that this build works on. An `incremental` model holds all history.
    intermediate:
      +schema: intermediate
      +materialized: table
      determinants:
        +materialized: ephemeral

seeds:
  shadowsettle:
    +schema: staging
    +post-hook: "analyze {{ this }}"
