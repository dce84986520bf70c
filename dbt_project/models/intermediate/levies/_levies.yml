models:
  - name: int_generated_accounts_touched
    description: One row per entered invoice or estimate, and account whose lines on it this build makes again.
    data_tests:
      - grain: {arguments: {columns: [invoice_id, account]}, config: {tags: thorough}}

  - name: int_generated_lines
    description: >
      One row per line that we make ourselves for an entered invoice or an estimate, in the shape of a backing sheet's
      line.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_generated_supply
    description: >
      One row per entered invoice or estimate, meter point in this build's slice and run of days on which the invoice's
      participant supplies it.
    data_tests:
      - grain: {arguments: {columns: [invoice_id, mprn, from_date]}, config: {tags: thorough}}

  - name: int_levy_lines
    description: >
      One row per line that this build makes for a levy, which comes with no backing sheet. On an entered Northern levy
      a period meter point has a line for each read.
    data_tests:
      - grain: {arguments: {columns: [invoice_id, account, charge, timeslot, message_id]}, config: {tags: thorough}}

  - name: int_network_estimate_lines
    description: >
      One row per line that a month's network bills are expected to have: an account's charge and timeslot that has a
      rate at its tariff. It covers this build's slice.
    data_tests:
      - grain: {arguments: {columns: [invoice_id, account, tariff, charge, timeslot]}, config: {tags: thorough}}

  - name: int_northern_reads
    description: >
      One row per live read of a Northern meter point, with its kWh and days. The North's levies are billed read by
      read.
    data_tests:
      - grain: {arguments: {columns: [message_id]}, config: {tags: thorough}}
