models:
  - name: findings
    description: One row per thing that a person could take up with the sender of a bill. Positive means overcharged.
    data_tests:
      - grain: {arguments: {columns: [finding_id]}}
    config: {contract: {enforced: true}}
    columns:
      - name: finding_id
        data_type: uuid
        description: "A hash of what the finding is about. It is the same across builds, rebuilds and restores."
      - {name: scheme, data_type: text, description: "The scheme of the bill, or SEM."}
      - {name: sender, data_type: text, description: '{{ doc("sender") }}'}
      - {name: participant, data_type: text, description: '{{ doc("participant") }}'}
      - name: invoice_number
        data_type: text
        description: "The invoice's number. Null for a SEM half-hour that is not yet invoiced."
      - {name: invoice_date, data_type: date, description: '{{ doc("invoice_date") }}'}
      - {name: line_number, data_type: integer, description: "The line of the file. Null for a whole invoice."}
      - {name: account, data_type: text, description: "The MPRN, supplier unit or GB party. Null for a whole invoice."}
      - {name: period_start, data_type: date, description: "The first day that the finding is about."}
      - {name: period_end, data_type: date, description: "The last day that the finding is about."}
      - {name: month_start, data_type: date, description: '{{ doc("reporting_month") }}'}
      - {name: charge, data_type: text, description: "The charge or SEM component. Null for a whole record or invoice."}
      - {name: timeslot, data_type: text, description: '{{ doc("timeslot") }}'}
      - {name: statement, data_type: text, description: "The SEM statement that was compared, if any."}
      - {name: period, data_type: integer, description: "The half-hour of the day, for a half_hour finding."}
      - name: kind
        data_type: text
        description: "charge, tariff, record_total, invoice_total, half_hour, not_ours, not_supplied, adjustment or reading."
      - name: cause
        data_type: text
        description: "Why the figures differ. For an exact charge it is the cause of its line."
      - name: certainty
        data_type: text
        description: "exact; at_least, where our data has a gap; or query, where the fault may be ours."
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - name: net_amount
        data_type: numeric
        description: "The finding before VAT. It is 0 for a finding on the VAT alone."
      - name: vat_amount
        data_type: numeric
        description: "The VAT on the finding. Null where the bill states no VAT."
      - {name: amount, data_type: numeric, description: "net_amount plus any VAT, before credits."}
      - name: credited_amount
        data_type: numeric
        description: "What has been set against the amount. It has the same sign."
      - {name: open_amount, data_type: numeric, description: "amount less credited_amount."}
      - name: billed_amount
        data_type: numeric
        description: "The sender's figure that was compared, before VAT. For a finding on the VAT alone, the VAT."
      - name: our_amount
        data_type: numeric
        description: "The figure that it was compared with. For an at_least finding, our bound."
      - name: working
        data_type: text
        description: "A sentence with the figures, where the line's own working does not explain the finding."
      - name: first_seen_at
        data_type: timestamp with time zone
        description: "When the build that first published the finding began. Null in a snapshot if none had."
      - {name: line_id, data_type: uuid, description: "The line in invoice_variances, if the finding is about one."}
      - {name: record_id, data_type: uuid, description: "The record in invoice_variances, if the finding is on one."}
      - {name: invoice_id, data_type: uuid, description: "The invoice in invoice_positions, if there is one."}

  - name: invoice_positions
    description: One row per invoice of any scheme, with what is confirmed, found wrong and unconfirmed.
    data_tests:
      - grain: {arguments: {columns: [invoice_id]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: scheme, data_type: text, description: "The scheme of the bill, or SEM."}
      - {name: sender, data_type: text, description: '{{ doc("sender") }}'}
      - {name: participant, data_type: text, description: '{{ doc("participant") }}'}
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: invoice_date, data_type: date, description: '{{ doc("invoice_date") }}'}
      - {name: period_start, data_type: date, description: "The first day that the invoice bills."}
      - {name: period_end, data_type: date, description: "The last day that the invoice bills."}
      - {name: month_start, data_type: date, description: '{{ doc("reporting_month") }}'}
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

  - name: unconfirmed_amounts
    description: One row per invoice and reason why some of it is unconfirmed. They add up to its unconfirmed_amount.
    data_tests:
      - grain: {arguments: {columns: [invoice_id, reason]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: invoice_id, data_type: uuid, description: '{{ doc("invoice_id") }}'}
      - {name: scheme, data_type: text, description: "The scheme of the bill, or SEM."}
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: reason, data_type: text, description: "A code for why the amount is unconfirmed."}
      - {name: remedy, data_type: text, description: "What would confirm it, in words."}
      - {name: line_count, data_type: bigint, description: "The number of lines that have this reason."}
      - {name: amount, data_type: numeric, description: "The amount, with any VAT on it. A credit is negative."}

  - name: headlines
    description: One row per currency, with the verdict on all bills.
    config: {contract: {enforced: true}}
    columns:
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: overcharged_amount, data_type: numeric, description: '{{ doc("overcharged_amount") }}'}
      - {name: undercharged_amount, data_type: numeric, description: '{{ doc("undercharged_amount") }}'}
      - {name: at_least_amount, data_type: numeric, description: "The part of overcharged_amount that is at_least."}
      - {name: query_amount, data_type: numeric, description: '{{ doc("query_amount") }}'}
      - {name: credited_amount, data_type: numeric, description: '{{ doc("findings_credited_amount") }}'}
      - name: finding_count
        data_type: bigint
        description: "The number of exact and at_least findings that are open."
      - {name: query_count, data_type: bigint, description: "The number of queries that are open."}
      - {name: invoice_count, data_type: bigint, description: "The number of invoices."}
      - {name: stated_amount, data_type: numeric, description: '{{ doc("stated_amount") }}'}
      - {name: confirmed_amount, data_type: numeric, description: '{{ doc("confirmed_amount") }}'}
      - {name: finding_amount, data_type: numeric, description: '{{ doc("finding_amount") }}'}
      - {name: unconfirmed_amount, data_type: numeric, description: '{{ doc("unconfirmed_amount") }}'}
      - name: uninvoiced_finding_amount
        data_type: numeric
        description: "The exact and at_least SEM findings that are on no invoice yet, before credits."
