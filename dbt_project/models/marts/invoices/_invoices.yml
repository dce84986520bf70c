models:
  - name: invoice_variances
    description: One row per charge on an invoice, with what it should have been and why the two differ.
    data_tests:
      - grain: {arguments: {columns: [line_id]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: scheme, data_type: text, description: '{{ doc("scheme") }}'}
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}
      - {name: account, data_type: text, description: '{{ doc("account") }}'}
      - {name: serial_number, data_type: text, description: '{{ doc("serial_number") }}'}
      - {name: tariff, data_type: text, description: '{{ doc("tariff") }}'}
      - {name: charge, data_type: text, description: '{{ doc("charge") }}'}
      - {name: timeslot, data_type: text, description: '{{ doc("timeslot") }}'}
      - {name: state, data_type: text, description: '{{ doc("state") }}'}
      - {name: period_start, data_type: date, description: '{{ doc("period_start") }}'}
      - {name: period_end, data_type: date, description: '{{ doc("period_end") }}'}
      - {name: invoiced_quantity, data_type: numeric, description: '{{ doc("invoiced_quantity") }}'}
      - {name: invoiced_rate, data_type: numeric, description: '{{ doc("invoiced_rate") }}'}
      - {name: invoiced_amount, data_type: numeric, description: '{{ doc("invoiced_amount") }}'}
      - {name: shadow_quantity, data_type: numeric, description: '{{ doc("shadow_quantity") }}'}
      - {name: shadow_rate, data_type: numeric, description: '{{ doc("shadow_rate") }}'}
      - {name: shadow_amount, data_type: numeric, description: '{{ doc("shadow_amount") }}'}
      - {name: determinant_status, data_type: text, description: '{{ doc("determinant_status") }}'}
      - {name: variance, data_type: numeric, description: '{{ doc("variance") }}'}
      - {name: cause, data_type: text, description: '{{ doc("cause") }}'}
      - {name: is_cancelled, data_type: boolean, description: '{{ doc("is_cancelled") }}'}
      - {name: tariff_variance, data_type: numeric, description: '{{ doc("tariff_variance") }}'}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: sender, data_type: text, description: '{{ doc("sender") }}'}
      - {name: invoice_date, data_type: date, description: '{{ doc("invoice_date") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: is_rebill, data_type: boolean, description: '{{ doc("is_rebill") }}'}
      - {name: determinant, data_type: text, description: '{{ doc("determinant") }}'}
      - {name: missing_days, data_type: text, description: '{{ doc("missing_days") }}'}
      - {name: missing_day_count, data_type: bigint, description: '{{ doc("missing_day_count") }}'}
      - {name: blocking_check, data_type: text, description: '{{ doc("blocking_check") }}'}
      - {name: our_tariff, data_type: text, description: '{{ doc("our_tariff") }}'}
      - {name: taxable_amount, data_type: numeric, description: '{{ doc("taxable_amount") }}'}
      - {name: related_invoice_number, data_type: text, description: '{{ doc("related_invoice_number") }}'}
      - {name: related_line_number, data_type: integer, description: '{{ doc("related_line_number") }}'}
      - {name: cancelled_by_invoice_number, data_type: text, description: '{{ doc("cancelled_by_invoice_number") }}'}
      - {name: cancelled_by_line_number, data_type: integer, description: '{{ doc("cancelled_by_line_number") }}'}
      - {name: line_id, data_type: uuid, description: '{{ doc("line_id") }}'}
      - {name: record_id, data_type: uuid, description: '{{ doc("record_id") }}'}
      - {name: invoice_id, data_type: uuid, description: '{{ doc("invoice_id") }}'}
      - {name: shadow_low_quantity, data_type: numeric, description: '{{ doc("shadow_low_quantity") }}'}
      - {name: shadow_high_quantity, data_type: numeric, description: '{{ doc("shadow_high_quantity") }}'}
      - {name: shadow_low_amount, data_type: numeric, description: '{{ doc("shadow_low_amount") }}'}
      - {name: shadow_high_amount, data_type: numeric, description: '{{ doc("shadow_high_amount") }}'}
      - {name: bounds_working, data_type: text, description: '{{ doc("bounds_working") }}'}
      - {name: read_set_id, data_type: uuid, description: '{{ doc("read_set_id") }}'}
      - {name: division_query_amount, data_type: numeric, description: '{{ doc("division_query_amount") }}'}
      - {name: is_confirmed, data_type: boolean, description: '{{ doc("is_confirmed") }}'}
      - {name: confirmed_by, data_type: text, description: '{{ doc("confirmed_by") }}'}

  - name: invoice_lines
    description: One row per charge on an invoice, in one shape for all schemes.
    config: {contract: {enforced: true}}
    columns:
      - {name: scheme, data_type: text, description: '{{ doc("scheme") }}'}
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}
      - {name: account, data_type: text, description: '{{ doc("account") }}'}
      - {name: serial_number, data_type: text, description: '{{ doc("serial_number") }}'}
      - {name: tariff, data_type: text, description: '{{ doc("tariff") }}'}
      - {name: charge, data_type: text, description: '{{ doc("charge") }}'}
      - {name: timeslot, data_type: text, description: '{{ doc("timeslot") }}'}
      - {name: state, data_type: text, description: '{{ doc("state") }}'}
      - {name: period_start, data_type: date, description: '{{ doc("period_start") }}'}
      - {name: period_end, data_type: date, description: '{{ doc("period_end") }}'}
      - {name: invoiced_quantity, data_type: numeric, description: '{{ doc("invoiced_quantity") }}'}
      - {name: invoiced_rate, data_type: numeric, description: '{{ doc("invoiced_rate") }}'}
      - {name: invoiced_amount, data_type: numeric, description: '{{ doc("invoiced_amount") }}'}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: sender, data_type: text, description: '{{ doc("sender") }}'}
      - {name: invoice_date, data_type: date, description: '{{ doc("invoice_date") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_id, data_type: uuid, description: '{{ doc("line_id") }}'}
      - {name: invoice_id, data_type: uuid, description: '{{ doc("invoice_id") }}'}

  - name: invoices
    description: One row per invoice. One that was sent again is here once, as last issued.
    data_tests:
      - grain: {arguments: {columns: [invoice_id]}}
    config: {contract: {enforced: true}}
    columns:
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
      - {name: dispute_by, data_type: date, description: '{{ doc("dispute_by") }}'}
      - {name: participant, data_type: text, description: '{{ doc("participant") }}'}
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}
      - {name: is_entered, data_type: boolean, description: '{{ doc("is_entered") }}'}
      - {name: period_start, data_type: date, description: '{{ doc("period_start") }}'}
      - {name: period_end, data_type: date, description: '{{ doc("period_end") }}'}
      - {name: line_count, data_type: bigint, description: '{{ doc("line_count") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: invoice_id, data_type: uuid, description: '{{ doc("invoice_id") }}'}

  - name: invoice_summary
    description: One row per invoice, tariff, charge and timeslot.
    config: {contract: {enforced: true}}
    columns:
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

  - name: account_variances
    description: One row per invoice, account and failed static-data check.
    config: {contract: {enforced: true}}
    columns:
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: account, data_type: text, description: '{{ doc("account") }}'}
      - {name: check_name, data_type: text, description: '{{ doc("check_name") }}'}
      - {name: invoiced_value, data_type: text, description: '{{ doc("invoiced_value") }}'}
      - {name: our_value, data_type: text, description: '{{ doc("our_value") }}'}
      - {name: scheme, data_type: text, description: '{{ doc("scheme") }}'}
      - {name: invoice_id, data_type: uuid, description: '{{ doc("invoice_id") }}'}

  - name: pricing_details
    description: One row per priced line and run of days at one rate or tier. The amounts' sum rounds to the line's.
    config: {contract: {enforced: true}}
    columns:
      - {name: scheme, data_type: text, description: '{{ doc("scheme") }}'}
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}
      - {name: account, data_type: text, description: '{{ doc("account") }}'}
      - {name: charge, data_type: text, description: '{{ doc("charge") }}'}
      - {name: timeslot, data_type: text, description: '{{ doc("timeslot") }}'}
      - {name: run_start, data_type: date, description: '{{ doc("run_start") }}'}
      - {name: run_end, data_type: date, description: '{{ doc("run_end") }}'}
      - {name: determinant, data_type: text, description: '{{ doc("determinant") }}'}
      - {name: quantity, data_type: numeric, description: '{{ doc("quantity") }}'}
      - {name: rated_quantity, data_type: numeric, description: '{{ doc("rated_quantity") }}'}
      - {name: rate, data_type: numeric, description: '{{ doc("rate") }}'}
      - {name: per, data_type: text, description: '{{ doc("per") }}'}
      - {name: factor, data_type: numeric, description: '{{ doc("factor") }}'}
      - {name: rate_divisor, data_type: integer, description: '{{ doc("rate_divisor") }}'}
      - {name: tier_from, data_type: numeric, description: '{{ doc("tier_from") }}'}
      - {name: tier_to, data_type: numeric, description: '{{ doc("tier_to") }}'}
      - {name: amount, data_type: numeric, description: "rated_quantity x rate x factor / rate_divisor, unrounded."}
      - {name: interval_count, data_type: integer, description: '{{ doc("interval_count") }}'}
      - {name: status, data_type: text, description: '{{ doc("determinant_status") }}'}
      - {name: working, data_type: text, description: '{{ doc("working") }}'}
      - {name: rate_file_name, data_type: text, description: '{{ doc("rate_file_name") }}'}
      - {name: rate_line_number, data_type: integer, description: '{{ doc("rate_line_number") }}'}
      - {name: mic_kva, data_type: numeric, description: '{{ doc("mic_kva") }}'}
      - {name: meter_point_file_name, data_type: text, description: '{{ doc("meter_point_file_name") }}'}
      - {name: meter_point_line_number, data_type: integer, description: '{{ doc("meter_point_line_number") }}'}
      - {name: line_id, data_type: uuid, description: '{{ doc("line_id") }}'}
      - {name: record_id, data_type: uuid, description: '{{ doc("record_id") }}'}

  - name: pso_accounts
    description: One row per line of the Republic's PSO levy and meter point that it adds up.
    config: {contract: {enforced: true}}
    columns:
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: charge, data_type: text, description: '{{ doc("charge") }}'}
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: period_start, data_type: date, description: '{{ doc("period_start") }}'}
      - {name: period_end, data_type: date, description: '{{ doc("period_end") }}'}
      - {name: mic_kva, data_type: numeric, description: '{{ doc("mic_kva") }}'}
      - {name: quantity, data_type: numeric, description: '{{ doc("quantity") }}'}
      - {name: amount, data_type: numeric, description: "The meter point's part of the line, unrounded. Null where its MIC is unknown."}
      - {name: line_id, data_type: uuid, description: '{{ doc("line_id") }}'}

  - name: unmapped_tuos_codes
    description: One row per TUoS charge code or account that a reference table still lacks.
    config: {contract: {enforced: true}}
    columns:
      - {name: reference_table, data_type: text, description: "The table that needs a row."}
      - {name: charge, data_type: text, description: '{{ doc("charge") }}'}
      - {name: account_code, data_type: text, description: '{{ doc("account_code") }}'}
      - {name: vmeter_name, data_type: text, description: '{{ doc("vmeter_name") }}'}
      - {name: line_count, data_type: bigint, description: "The lines that use the code or account."}
      - {name: invoiced_amount, data_type: numeric, description: "The size of those lines' amounts."}
      - {name: invoice_date, data_type: date, description: "The date of the latest invoice that uses it."}
