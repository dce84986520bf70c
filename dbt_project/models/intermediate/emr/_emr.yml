models:
  - name: int_cfd_charges
    description: >
      One row per charge on a record of a D0362, with the gross and net that it states, and its gross worked out from
      the record's own figures and from ours.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number, charge]}, config: {tags: thorough}}

  - name: int_cm_charges
    description: >
      One row per charge on a D0364, with the gross and net that it states, and its gross worked out from the record's
      own figures and from ours.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: int_emr_charges
    description: >
      One row per charge on a CfD or Capacity Market invoice, signed so that positive is payable, and marked if it
      repeats an earlier one.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_emr_confirmations
    description: One row per GB charge, with what would confirm it if its figures come only from its own file.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_emr_interest
    description: One row per GB interest charge, with the sum of each day's rate as stated and as we expect it.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: int_emr_interest_rates
    description: One row per rate that a GB interest charge states, beside the rate due from Bank Rate.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: int_emr_invoices
    description: One row per GB invoice that counts, with the one file that gives it.
    data_tests:
      - grain: {arguments: {columns: [invoice_id]}, config: {tags: thorough}}

  - name: int_emr_levy_days
    description: >
      One row per day's interim or operational levy (a 56I record) on a GB invoice, beside our own demand and the
      published rate.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: int_emr_lines
    description: >
      One row per line of a GB invoice, with what it should bill after earlier settlement runs, its variance and the
      cause.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_emr_published_totals
    description: >
      One row per reserve total (58I) or settlement cost (72I) that a GB invoice states, beside the published figure if
      we have it.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: int_gb_demand_days
    description: >
      One row per GB party, day and settlement run, with our own demand. A figure is null unless we have every half-hour
      that it needs.
    data_tests:
      - grain: {arguments: {columns: [party_id, settlement_date, settlement_code]}, config: {tags: thorough}}
