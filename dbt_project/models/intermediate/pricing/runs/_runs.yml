models:
  - name: int_line_checks
    description: >
      One row per check of static data that a record fails, with the invoice's value and ours. Some stop a line from
      being priced, and others are only reported.
    data_tests:
      - grain:
          arguments: {columns: [record_id, account, check_name, invoiced_value, our_value]}
          config: {tags: thorough}

  - name: int_line_days
    description: >
      One row per normal line in this build's slice, account and run of days with one meter point row. A line for the
      whole portfolio has rows for every meter point that it charges.
    data_tests:
      - grain: {arguments: {columns: [line_id, account, run_start]}, config: {tags: thorough}}

  - name: int_price_keys
    description: >
      One row per scheme, tariff, charge and timeslot that this build prices, with its determinant and what the rates
      table lacks for it.
    data_tests:
      - grain: {arguments: {columns: [price_key]}, config: {tags: thorough}}

  - name: int_pricing_runs
    description: >
      One row per pricing, account and run of days with one rate and one meter point row. This is what a determinant
      measures, and `run_id` numbers the rows within one build.
    data_tests:
      - grain: {arguments: {columns: [pricing_id, account, run_start]}, config: {tags: thorough}}

  - name: int_pricings
    description: >
      One row per price that this build works out: each normal line at the invoice's tariff, and again at each of
      ours that differs. `pricing_id` numbers the rows within one build.
    data_tests:
      - grain: {arguments: {columns: [line_id, is_our_tariff, tariff]}, config: {tags: thorough}}

  - name: int_pricings_blocked
    description: One row per pricing that cannot be worked out, with the first check that stops it.
    data_tests:
      - grain: {arguments: {columns: [pricing_id]}, config: {tags: thorough}}

  - name: int_rate_tiers
    description: >
      One row per price key, run of days and tier, with the rate that applies. A rate that names the tariff or timeslot
      beats one that leaves it blank.
    data_tests:
      - grain: {arguments: {columns: [price_key, from_date, tier_from]}, config: {tags: thorough}}

  - name: int_timeslot_days
    description: >
      One row per timeslot and day that this build's pricings need, with the quarter-hours and half-hours that fall in
      the timeslot.
    data_tests:
      - grain: {arguments: {columns: [timeslot, local_date]}, config: {tags: thorough}}
