models:
  - name: int_emr_checks
    description: >
      One row per failure of a check on a GB invoice, and one each to count that check's passes and its skips. It joins
      the checks within the file to those against outside figures.
    data_tests:
      - grain: {arguments: {columns: [invoice_id, check_name, is_failed, line_number]}, config: {tags: thorough}}

  - name: int_emr_demand_checks
    description: >
      One row per record, in the GB files that this build checks, whose demand should be the sum of the records under
      it.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: int_emr_file_checks
    description: >
      One row per failure of a check that needs only the GB invoice's own file, and one each to count that check's
      passes and its skips.
    data_tests:
      - grain: {arguments: {columns: [invoice_id, check_name, is_failed, line_number]}, config: {tags: thorough}}

  - name: int_emr_invoices_touched
    description: >
      One row per GB invoice that came, went or changed, and file that gave it. An invoice that was sent again has a row
      for the old file and the new.
    data_tests:
      - grain: {arguments: {columns: [invoice_id, file_id]}, config: {tags: thorough}}

  - name: int_emr_outside_checks
    description: >
      One row per failure of a check of a GB invoice's total or against outside figures, and one each to count that
      check's passes and its skips.
    data_tests:
      - grain: {arguments: {columns: [invoice_id, check_name, is_failed, line_number]}, config: {tags: thorough}}

  - name: int_emr_own_demand_checks
    description: >
      One row per record of a GB invoice that states the supplier's demand for a day and settlement run, compared with
      our own.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: int_emr_payment_checks
    description: >
      One row per record and check of its money against the file's other figures, in the GB files that this build
      checks.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number, check_name]}, config: {tags: thorough}}

  - name: int_emr_period_checks
    description: >
      One row per record and check of its half-hours, in the GB files that this build checks. A day must have all of its
      periods, and the Capacity Market counts only those of high demand.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number, check_name]}, config: {tags: thorough}}
