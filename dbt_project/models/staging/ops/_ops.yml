models:
  - name: stg_ops__build
    description: >
      One row per build in hand, and so one row in all. It has the build's moments, its dates and the settings that the
      rules read.
    data_tests:
      - grain: {arguments: {columns: [build_id]}, config: {tags: thorough}}

  - name: stg_ops__decisions
    description: >
      One row per decision by a person that counts in this build. `is_added` marks those that no published build has
      applied.
    data_tests:
      - grain: {arguments: {columns: [decision_id]}, config: {tags: thorough}}

  - name: stg_ops__estimate_requests
    description: One row per request for a month's estimates. A month may be asked for more than once.
    data_tests:
      - grain: {arguments: {columns: [decision_id]}, config: {tags: thorough}}

  - name: stg_ops__file_withdrawals
    description: One row per file that a decision withdrew or brought back.
    data_tests:
      - grain: {arguments: {columns: [decision_id, file_id]}, config: {tags: thorough}}

  - name: stg_ops__files
    description: >
      One row per loaded file that counts in this build. Withdrawn files are left out, and so are those that wait for
      the next build.
    data_tests:
      - grain: {arguments: {columns: [file_id]}, config: {tags: thorough}}

  - name: stg_ops__ignored_exceptions
    description: One row per message whose exception a decision ignored, or stopped ignoring.
    data_tests:
      - grain: {arguments: {columns: [decision_id, message_id]}, config: {tags: thorough}}

  - name: stg_ops__net_demand_requests
    description: One row per day in a request for net demand. A day may be asked for more than once.
    data_tests:
      - grain: {arguments: {columns: [decision_id, settlement_date]}, config: {tags: thorough}}

  - name: stg_ops__statement_choices
    description: One row per decision on which SEM statement an invoice's supplier units are priced at.
    data_tests:
      - grain: {arguments: {columns: [decision_id]}, config: {tags: thorough}}

  - name: stg_ops__usage_factor_overrides
    description: >
      One row per decision that sets a meter point's usage factor for a timeslot and a run of days. One with no factor
      lifts earlier overrides on those days.
    data_tests:
      - grain: {arguments: {columns: [decision_id]}, config: {tags: thorough}}

  - name: stg_ops__credit_matches
    description: One row per decision and finding that it matches a credit to. One with no amount undoes the match.
    data_tests:
      - grain: {arguments: {columns: [decision_id, finding_id]}, config: {tags: thorough}}
