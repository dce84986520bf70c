models:
  - name: emr_lines
    description: One row per GB line in invoice_variances, with its gross amounts, its re-run chain and its working.
    data_tests:
      - grain: {arguments: {columns: [line_id]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: scheme, data_type: text, description: '{{ doc("scheme") }}'}
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: invoice_date, data_type: date, description: '{{ doc("invoice_date") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}
      - {name: party_id, data_type: text, description: '{{ doc("party_id") }}'}
      - {name: charge, data_type: text, description: '{{ doc("charge") }}'}
      - {name: settlement_code, data_type: text, description: '{{ doc("settlement_code") }}'}
      - {name: period_start, data_type: date, description: '{{ doc("period_start") }}'}
      - {name: period_end, data_type: date, description: '{{ doc("period_end") }}'}
      - {name: stated_gross, data_type: numeric, description: '{{ doc("stated_gross") }}'}
      - {name: own_gross, data_type: numeric, description: '{{ doc("own_gross") }}'}
      - {name: our_gross, data_type: numeric, description: '{{ doc("our_gross") }}'}
      - {name: billed_before, data_type: numeric, description: '{{ doc("billed_before") }}'}
      - {name: invoiced_amount, data_type: numeric, description: '{{ doc("invoiced_amount") }}'}
      - {name: shadow_amount, data_type: numeric, description: '{{ doc("shadow_amount") }}'}
      - {name: variance, data_type: numeric, description: '{{ doc("variance") }}'}
      - {name: cause, data_type: text, description: '{{ doc("cause") }}'}
      - {name: is_cancelled, data_type: boolean, description: '{{ doc("is_cancelled") }}'}
      - {name: working, data_type: text, description: "The sum that gives our_gross."}
      - {name: missing_runs, data_type: text, description: '{{ doc("missing_runs") }}'}
      - {name: error_invoice_number, data_type: text, description: '{{ doc("error_invoice_number") }}'}
      - {name: dispute_by, data_type: date, description: "The dispute deadline of the invoice on which this line's error first arose."}
      - {name: line_id, data_type: uuid, description: '{{ doc("line_id") }}'}
      - {name: is_confirmed, data_type: boolean, description: '{{ doc("is_confirmed") }}'}
      - {name: confirmed_by, data_type: text, description: '{{ doc("confirmed_by") }}'}

  - name: emr_daily_levy
    description: >
      One row per party, settlement day and daily CfD levy, with the gross amount of each run side by side.
      A day's reconciled contribution continues its interim levy.
    config: {contract: {enforced: true}}
    columns:
      - {name: party_id, data_type: text, description: '{{ doc("party_id") }}'}
      - {name: settlement_date, data_type: date, description: '{{ doc("settlement_date") }}'}
      - {name: charge, data_type: text, description: '{{ doc("charge") }}'}
      - {name: ii_amount, data_type: numeric, description: '{{ doc("ii_amount") }}'}
      - {name: sf_amount, data_type: numeric, description: '{{ doc("sf_amount") }}'}
      - {name: r1_amount, data_type: numeric, description: '{{ doc("r1_amount") }}'}
      - {name: r2_amount, data_type: numeric, description: '{{ doc("r2_amount") }}'}
      - {name: r3_amount, data_type: numeric, description: '{{ doc("r3_amount") }}'}
      - {name: rf_amount, data_type: numeric, description: '{{ doc("rf_amount") }}'}
      - {name: df_amount, data_type: numeric, description: '{{ doc("df_amount") }}'}
      - {name: invoiced_amount, data_type: numeric, description: '{{ doc("invoiced_amount") }}'}
      - {name: open_variance, data_type: numeric, description: '{{ doc("open_variance") }}'}
      - {name: missing_runs, data_type: text, description: '{{ doc("missing_runs") }}'}

  - name: emr_findings
    description: One row per record of a GB file and check that it fails.
    data_tests:
      - grain: {arguments: {columns: [invoice_id, line_number, check_name]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}
      - {name: check_name, data_type: text, description: '{{ doc("check_name") }}'}
      - {name: stated_value, data_type: text, description: '{{ doc("stated_value") }}'}
      - {name: expected_value, data_type: text, description: '{{ doc("expected_value") }}'}
      - {name: detail, data_type: text, description: '{{ doc("detail") }}'}
      - {name: scheme, data_type: text, description: '{{ doc("scheme") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: invoice_id, data_type: uuid, description: '{{ doc("invoice_id") }}'}

  - name: emr_check_coverage
    description: One row per GB invoice and check, with how often it was made and skipped.
    config: {contract: {enforced: true}}
    columns:
      - {name: scheme, data_type: text, description: '{{ doc("scheme") }}'}
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: check_name, data_type: text, description: '{{ doc("check_name") }}'}
      - {name: made_count, data_type: bigint, description: '{{ doc("made_count") }}'}
      - {name: failed_count, data_type: bigint, description: '{{ doc("failed_count") }}'}
      - {name: skipped_count, data_type: bigint, description: '{{ doc("skipped_count") }}'}
      - {name: invoice_id, data_type: uuid, description: '{{ doc("invoice_id") }}'}
