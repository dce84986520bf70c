models:
  - name: monthly_reports
    description: One row per month and version of its frozen report.
    config: {contract: {enforced: true}}
    columns:
      - {name: month_start, data_type: date, description: "The first day of the report's month."}
      - {name: version, data_type: integer, description: '{{ doc("version") }}'}
      - {name: is_latest, data_type: boolean, description: '{{ doc("is_latest") }}'}
      - {name: frozen_by, data_type: text, description: "Who froze it."}
      - {name: frozen_at, data_type: timestamptz, description: "When it was frozen."}
      - {name: build_id, data_type: bigint, description: "The build that it was copied from, as in ops.builds."}
      - {name: known_at, data_type: text, description: "The moment to give --known-at for the detail behind the report."}
      - {name: note, data_type: text, description: '{{ doc("note") }}'}
      - {name: report_id, data_type: bigint, description: "The report's key in ops."}

  - name: monthly_report_accruals
    description: One row per report and row of accruals that it froze.
    config: {contract: {enforced: true}}
    columns:
      - {name: month_start, data_type: date, description: "The first day of the report's month."}
      - {name: version, data_type: integer, description: '{{ doc("version") }}'}
      - {name: is_latest, data_type: boolean, description: '{{ doc("is_latest") }}'}
      - {name: scheme, data_type: text, description: '{{ doc("scheme") }}'}
      - {name: tariff, data_type: text, description: '{{ doc("tariff") }}'}
      - {name: participant, data_type: text, description: '{{ doc("participant") }}'}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: basis, data_type: text, description: '{{ doc("basis") }}'}
      - {name: is_estimated, data_type: boolean, description: '{{ doc("is_estimated") }}'}
      - {name: accrued_amount, data_type: numeric, description: '{{ doc("accrued_amount") }}'}
      - {name: account_count, data_type: bigint, description: '{{ doc("account_count") }}'}
      - {name: line_count, data_type: bigint, description: "The charges in estimates that the row adds up."}

  - name: monthly_report_invoice_positions
    description: One row per report and row of invoice_positions that it froze. The earliest reports have none.
    data_tests:
      - grain: {arguments: {columns: [month_start, version, invoice_id]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: month_start, data_type: date, description: "The first day of the report's month."}
      - {name: version, data_type: integer, description: '{{ doc("version") }}'}
      - {name: is_latest, data_type: boolean, description: '{{ doc("is_latest") }}'}
      - {name: scheme, data_type: text, description: "The scheme of the bill, or SEM."}
      - {name: sender, data_type: text, description: '{{ doc("sender") }}'}
      - {name: participant, data_type: text, description: '{{ doc("participant") }}'}
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: invoice_date, data_type: date, description: '{{ doc("invoice_date") }}'}
      - {name: period_start, data_type: date, description: "The first day that the invoice bills."}
      - {name: period_end, data_type: date, description: "The last day that the invoice bills."}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - name: is_vat_stated
        data_type: boolean
        description: "Whether the bill states VAT, and so these amounts include it."
      - {name: stated_amount, data_type: numeric, description: '{{ doc("stated_amount") }}'}
      - {name: confirmed_amount, data_type: numeric, description: '{{ doc("confirmed_amount") }}'}
      - {name: finding_amount, data_type: numeric, description: '{{ doc("finding_amount") }}'}
      - {name: unconfirmed_amount, data_type: numeric, description: '{{ doc("unconfirmed_amount") }}'}
      - {name: overcharged_amount, data_type: numeric, description: '{{ doc("overcharged_amount") }}'}
      - {name: undercharged_amount, data_type: numeric, description: '{{ doc("undercharged_amount") }}'}
      - {name: credited_amount, data_type: numeric, description: '{{ doc("findings_credited_amount") }}'}
      - {name: open_amount, data_type: numeric, description: "finding_amount less credited_amount."}
      - {name: query_amount, data_type: numeric, description: '{{ doc("query_amount") }}'}
      - {name: invoice_id, data_type: uuid, description: '{{ doc("invoice_id") }}'}

  - name: monthly_report_invoices
    description: One row per report and row of invoices that it froze.
    config: {contract: {enforced: true}}
    columns:
      - {name: month_start, data_type: date, description: "The first day of the report's month."}
      - {name: version, data_type: integer, description: '{{ doc("version") }}'}
      - {name: is_latest, data_type: boolean, description: '{{ doc("is_latest") }}'}
      - {name: scheme, data_type: text, description: '{{ doc("scheme") }}'}
      - {name: sender, data_type: text, description: '{{ doc("sender") }}'}
      - {name: recipient_id, data_type: text, description: '{{ doc("recipient_id") }}'}
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: invoice_date, data_type: date, description: '{{ doc("invoice_date") }}'}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: invoiced_net, data_type: numeric, description: '{{ doc("invoiced_net") }}'}
      - {name: invoiced_vat, data_type: numeric, description: '{{ doc("invoiced_vat") }}'}
      - {name: shadow_net, data_type: numeric, description: '{{ doc("shadow_net") }}'}
      - {name: shadow_vat, data_type: numeric, description: '{{ doc("shadow_vat") }}'}
      - {name: open_variance, data_type: numeric, description: '{{ doc("open_variance") }}'}
      - {name: tariff_variance, data_type: numeric, description: '{{ doc("tariff_variance") }}'}
      - {name: unchecked_amount, data_type: numeric, description: '{{ doc("unchecked_amount") }}'}
      - {name: passed_through_amount, data_type: numeric, description: '{{ doc("passed_through_amount") }}'}
      - {name: statement, data_type: text, description: '{{ doc("statement") }}'}
      - {name: settled_at, data_type: timestamptz, description: '{{ doc("settled_at") }}'}
      - {name: participant, data_type: text, description: '{{ doc("participant") }}'}
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}
      - {name: is_entered, data_type: boolean, description: '{{ doc("is_entered") }}'}
      - {name: period_start, data_type: date, description: '{{ doc("period_start") }}'}
      - {name: period_end, data_type: date, description: '{{ doc("period_end") }}'}
      - {name: line_count, data_type: bigint, description: '{{ doc("line_count") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: invoice_id, data_type: uuid, description: '{{ doc("invoice_id") }}'}

  - name: monthly_report_invoice_summary
    description: One row per report and row of invoice_summary that it froze.
    config: {contract: {enforced: true}}
    columns:
      - {name: month_start, data_type: date, description: "The first day of the report's month."}
      - {name: version, data_type: integer, description: '{{ doc("version") }}'}
      - {name: is_latest, data_type: boolean, description: '{{ doc("is_latest") }}'}
      - {name: scheme, data_type: text, description: '{{ doc("scheme") }}'}
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: tariff, data_type: text, description: '{{ doc("tariff") }}'}
      - {name: charge, data_type: text, description: '{{ doc("charge") }}'}
      - {name: timeslot, data_type: text, description: '{{ doc("timeslot") }}'}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: invoiced_quantity, data_type: numeric, description: '{{ doc("invoiced_quantity") }}'}
      - {name: shadow_quantity, data_type: numeric, description: '{{ doc("shadow_quantity") }}'}
      - {name: quantity_variance, data_type: numeric, description: '{{ doc("quantity_variance") }}'}
      - {name: quantity_variance_percent, data_type: numeric, description: '{{ doc("quantity_variance_percent") }}'}
      - {name: invoiced_amount, data_type: numeric, description: '{{ doc("invoiced_amount") }}'}
      - {name: shadow_amount, data_type: numeric, description: '{{ doc("shadow_amount") }}'}
      - {name: variance, data_type: numeric, description: '{{ doc("variance") }}'}
      - {name: variance_percent, data_type: numeric, description: '{{ doc("variance_percent") }}'}
      - {name: open_variance, data_type: numeric, description: '{{ doc("open_variance") }}'}
      - {name: unchecked_amount, data_type: numeric, description: '{{ doc("unchecked_amount") }}'}
      - {name: account_count, data_type: bigint, description: '{{ doc("account_count") }}'}
      - {name: new_line_count, data_type: bigint, description: '{{ doc("new_line_count") }}'}
      - {name: credit_line_count, data_type: bigint, description: '{{ doc("credit_line_count") }}'}
      - {name: rebill_line_count, data_type: bigint, description: '{{ doc("rebill_line_count") }}'}
      - {name: invoice_id, data_type: uuid, description: '{{ doc("invoice_id") }}'}

  - name: monthly_report_sem_invoice_variances
    description: One row per report and row of sem_invoice_variances that it froze.
    config: {contract: {enforced: true}}
    columns:
      - {name: month_start, data_type: date, description: "The first day of the report's month."}
      - {name: version, data_type: integer, description: '{{ doc("version") }}'}
      - {name: is_latest, data_type: boolean, description: '{{ doc("is_latest") }}'}
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: participant, data_type: text, description: '{{ doc("participant") }}'}
      - {name: statement, data_type: text, description: '{{ doc("statement") }}'}
      - {name: component, data_type: text, description: '{{ doc("component") }}'}
      - {name: period_start, data_type: date, description: '{{ doc("period_start") }}'}
      - {name: period_end, data_type: date, description: '{{ doc("period_end") }}'}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: invoice_amount, data_type: numeric, description: '{{ doc("invoice_amount") }}'}
      - {name: invoice_difference, data_type: numeric, description: '{{ doc("invoice_difference") }}'}
      - {name: internal_status, data_type: text, description: '{{ doc("internal_status") }}'}
      - {name: statement_amount, data_type: numeric, description: '{{ doc("statement_amount") }}'}
      - {name: pir_amount, data_type: numeric, description: '{{ doc("pir_amount") }}'}
      - {name: pir_difference, data_type: numeric, description: '{{ doc("pir_difference") }}'}
      - {name: pir_percent, data_type: numeric, description: '{{ doc("pir_percent") }}'}
      - {name: pir_mwh, data_type: numeric, description: '{{ doc("pir_mwh") }}'}
      - {name: operator_amount, data_type: numeric, description: '{{ doc("operator_amount") }}'}
      - {name: operator_difference, data_type: numeric, description: '{{ doc("operator_difference") }}'}
      - {name: operator_percent, data_type: numeric, description: '{{ doc("operator_percent") }}'}
      - {name: operator_mwh, data_type: numeric, description: '{{ doc("operator_mwh") }}'}
      - {name: operator_mwh_difference, data_type: numeric, description: '{{ doc("operator_mwh_difference") }}'}
      - {name: operator_mwh_percent, data_type: numeric, description: '{{ doc("operator_mwh_percent") }}'}
      - {name: internal_amount, data_type: numeric, description: '{{ doc("internal_amount") }}'}
      - {name: internal_difference, data_type: numeric, description: '{{ doc("internal_difference") }}'}
      - {name: internal_percent, data_type: numeric, description: '{{ doc("internal_percent") }}'}
      - {name: internal_mwh, data_type: numeric, description: '{{ doc("internal_mwh") }}'}
      - {name: internal_mwh_difference, data_type: numeric, description: '{{ doc("internal_mwh_difference") }}'}
      - {name: internal_mwh_percent, data_type: numeric, description: '{{ doc("internal_mwh_percent") }}'}
      - {name: source_statement, data_type: text, description: '{{ doc("source_statement") }}'}
      - {name: missing_day_count, data_type: bigint, description: "The days of the period that have no statement."}
