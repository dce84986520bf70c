models:
  - name: account_history
    description: One row per register read, interval day and invoice line of an MPRN, in date order.
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: event_date, data_type: date, description: '{{ doc("event_date") }}'}
      - {name: event, data_type: text, description: '{{ doc("event") }}'}
      - {name: description, data_type: text, description: "A read's message type, a day's count of intervals, or a line's scheme and charge."}
      - {name: serial_number, data_type: text, description: '{{ doc("serial_number") }}'}
      - {name: register, data_type: text, description: '{{ doc("register") }}'}
      - {name: timeslot, data_type: text, description: '{{ doc("timeslot") }}'}
      - {name: period_start, data_type: date, description: '{{ doc("period_start") }}'}
      - {name: period_end, data_type: date, description: '{{ doc("period_end") }}'}
      - {name: quantity, data_type: numeric, description: "A read's consumption, a day's energy or a line's invoiced quantity."}
      - {name: unit, data_type: text, description: '{{ doc("unit") }}'}
      - {name: status, data_type: text, description: "A read is live, superseded or withdrawn, and an interval day complete or partial. A line is cancelled, or has its state."}
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: invoiced_amount, data_type: numeric, description: '{{ doc("invoiced_amount") }}'}
      - {name: variance, data_type: numeric, description: '{{ doc("variance") }}'}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}

  - name: uninvoiced_accounts
    description: One row per invoice and meter point that its participant supplies in its period, and that is not on it.
    config: {contract: {enforced: true}}
    columns:
      - {name: scheme, data_type: text, description: '{{ doc("scheme") }}'}
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: tariff, data_type: text, description: "The meter point's tariff on its last supplied day of the period."}
      - {name: mic_kva, data_type: numeric, description: '{{ doc("mic_kva") }}'}
      - {name: metering, data_type: text, description: '{{ doc("metering") }}'}
      - {name: site_name, data_type: text, description: '{{ doc("site_name") }}'}
      - {name: period_start, data_type: date, description: "The first supplied day in the invoice's period."}
      - {name: period_end, data_type: date, description: "The last supplied day in the invoice's period."}
      - {name: supplied_day_count, data_type: bigint, description: '{{ doc("supplied_day_count") }}'}
      - {name: invoice_id, data_type: uuid, description: '{{ doc("invoice_id") }}'}

  - name: missing_determinants
    description: One row per invoice line that could not be checked for want of data.
    config: {contract: {enforced: true}}
    columns:
      - {name: scheme, data_type: text, description: '{{ doc("scheme") }}'}
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}
      - {name: account, data_type: text, description: '{{ doc("account") }}'}
      - {name: charge, data_type: text, description: '{{ doc("charge") }}'}
      - {name: timeslot, data_type: text, description: '{{ doc("timeslot") }}'}
      - {name: period_start, data_type: date, description: '{{ doc("period_start") }}'}
      - {name: period_end, data_type: date, description: '{{ doc("period_end") }}'}
      - {name: determinant_status, data_type: text, description: '{{ doc("determinant_status") }}'}
      - {name: missing_days, data_type: text, description: '{{ doc("missing_days") }}'}
      - {name: missing_day_count, data_type: bigint, description: '{{ doc("missing_day_count") }}'}
      - {name: found_quantity, data_type: numeric, description: '{{ doc("found_quantity") }}'}
      - {name: invoiced_quantity, data_type: numeric, description: '{{ doc("invoiced_quantity") }}'}
      - {name: invoiced_amount, data_type: numeric, description: '{{ doc("invoiced_amount") }}'}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: is_cancelled, data_type: boolean, description: '{{ doc("is_cancelled") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_id, data_type: uuid, description: '{{ doc("line_id") }}'}
      - {name: invoice_id, data_type: uuid, description: '{{ doc("invoice_id") }}'}

  - name: unsettled_reads
    description: One row per import kWh register read that no DUoS invoice has billed. Superseded reads are left out.
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: serial_number, data_type: text, description: '{{ doc("serial_number") }}'}
      - {name: message_type, data_type: text, description: '{{ doc("message_type") }}'}
      - {name: networks_reference, data_type: text, description: '{{ doc("networks_reference") }}'}
      - {name: timeslot, data_type: text, description: '{{ doc("timeslot") }}'}
      - {name: period_start, data_type: date, description: "The first day that the read covers."}
      - {name: period_end, data_type: date, description: "The last day that the read covers."}
      - {name: consumption, data_type: numeric, description: '{{ doc("consumption") }}'}
      - {name: status, data_type: text, description: "live or withdrawn."}
      - {name: age_days, data_type: integer, description: '{{ doc("age_days") }}'}
      - {name: is_withdrawn_unreplaced, data_type: boolean, description: '{{ doc("is_withdrawn_unreplaced") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}
      - {name: message_id, data_type: uuid, description: '{{ doc("message_id") }}'}

  - name: unmetered_accounts
    description: One row per meter point that is supplied today, with its last day of data.
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: site_name, data_type: text, description: '{{ doc("site_name") }}'}
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}
      - {name: participant, data_type: text, description: '{{ doc("participant") }}'}
      - {name: metering, data_type: text, description: '{{ doc("metering") }}'}
      - {name: last_data_date, data_type: date, description: '{{ doc("last_data_date") }}'}
      - {name: days_since_data, data_type: integer, description: '{{ doc("days_since_data") }}'}
      - {name: is_energised, data_type: boolean, description: '{{ doc("is_energised") }}'}

  - name: unused_messages
    description: One row per type of message that we receive and do not use.
    config: {contract: {enforced: true}}
    columns:
      - {name: message_type, data_type: text, description: '{{ doc("message_type") }}'}
      - {name: message_count, data_type: bigint, description: "How many files of this type have been loaded."}
      - {name: last_market_timestamp, data_type: timestamptz, description: "The latest stamp among them."}

  - name: messages
    description: One row per message in the files that count, with its content. Of an unused type there is only the header.
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: market_timestamp, data_type: timestamptz, description: '{{ doc("market_timestamp") }}'}
      - {name: message_type, data_type: text, description: '{{ doc("message_type") }}'}
      - {name: read_date, data_type: date, description: '{{ doc("read_date") }}'}
      - {name: networks_reference, data_type: text, description: '{{ doc("networks_reference") }}'}
      - {name: status, data_type: text, description: "exception; else live, superseded or withdrawn for a read or withdrawal; accepted, cancelled or waiting for a portfolio message; accepted for interval data; and unused."}
      - {name: exception, data_type: text, description: '{{ doc("exception") }}'}
      - {name: detail, data_type: text, description: "What was expected, what was found and what to correct."}
      - {name: jurisdiction, data_type: text, description: "NI for a type code with an N, else the recipient's. Empty where the recipient is unknown."}
      - {name: is_pre_harmonisation, data_type: boolean, description: '{{ doc("is_pre_harmonisation") }}'}
      - {name: sent_message_type, data_type: text, description: '{{ doc("sent_message_type") }}'}
      - {name: schema_version, data_type: text, description: '{{ doc("schema_version") }}'}
      - {name: transaction_reference, data_type: text, description: '{{ doc("transaction_reference") }}'}
      - {name: sender, data_type: text, description: "Who sent the message."}
      - {name: recipient_id, data_type: text, description: "Whom the message was sent to."}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_number, data_type: integer, description: "The line of a read, or of an interval message's first channel."}
      - {name: message_id, data_type: uuid, description: '{{ doc("message_id") }}'}
      - {name: content, data_type: jsonb, description: '{{ doc("content") }}'}

  - name: alerts
    description: One row per kind, subject and run of days on which it calls for attention.
    config: {contract: {enforced: true}}
    columns:
      - {name: first_date, data_type: date, description: "The first day that the alert is for."}
      - {name: last_date, data_type: date, description: "The last day that the alert is for. One that still holds ends today."}
      - {name: kind, data_type: text, description: "missing_interval_data, missing_reads, held_file, rejected_file, overdue_bill, rate_running_out or dispute_deadline."}
      - {name: subject, data_type: text, description: "The jurisdiction, file, invoice, or scheme and recipient that it is about."}
      - {name: message, data_type: text, description: "What is wrong."}

  - name: billing_cycles
    description: One row per scheme, with what is expected of its bills.
    config: {contract: {enforced: true}}
    columns:
      - {name: scheme, data_type: text, description: '{{ doc("scheme") }}'}
      - {name: days_between_bills, data_type: integer, description: '{{ doc("days_between_bills") }}'}
      - {name: lists_meter_points, data_type: boolean, description: '{{ doc("lists_meter_points") }}'}
      - {name: tariff_kind, data_type: text, description: '{{ doc("tariff_kind") }}'}
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}

  - name: mic_reviews
    description: One row per interval site supplied today whose MIC is far from its peak in its last 12 months of data.
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: site_name, data_type: text, description: '{{ doc("site_name") }}'}
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}
      - {name: duos_tariff, data_type: text, description: '{{ doc("duos_tariff") }}'}
      - {name: finding, data_type: text, description: "mic_too_high or mic_too_low."}
      - {name: mic_kva, data_type: numeric, description: '{{ doc("mic_kva") }}'}
      - {name: peak_kva, data_type: numeric, description: "The highest interval's kVA, over all the site's meters."}
      - {name: suggested_mic_kva, data_type: numeric, description: "The peak plus the setting mic_headroom, rounded up to a whole kVA."}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: capacity_saving_amount, data_type: numeric, description: "A year's capacity charge at the MIC less that at the suggested one. Null without a rate."}
      - {name: surcharge_saving_amount, data_type: numeric, description: "A year's surcharge on the mean monthly excess over the MIC. Null when there is an excess and no rate."}
      - {name: yearly_saving_amount, data_type: numeric, description: "The two savings together, at today's DUoS rates and before VAT. Negative is a cost."}
      - {name: first_data_date, data_type: date, description: "The first day with import data in the 12 months."}
      - {name: last_data_date, data_type: date, description: '{{ doc("last_data_date") }}'}
      - {name: data_day_count, data_type: bigint, description: "The days with import data. A few days say little about a year's peak."}
      - {name: has_reactive_data, data_type: boolean, description: "Whether each of those days has kVAr data. Without it the peak may be too low."}
