models:
  - name: disputes
    description: One row per dispute, with its status and the money that has come back.
    config: {contract: {enforced: true}}
    columns:
      - {name: dispute_id, data_type: bigint, description: "The dispute's number."}
      - {name: scheme, data_type: text, description: "The scheme of its invoices, or SEM."}
      - {name: sender, data_type: text, description: '{{ doc("sender") }}'}
      - {name: invoice_numbers, data_type: text, description: "The invoices that it is about."}
      - {name: status, data_type: text, description: "recovered once every item has come back, and until then recorded_status."}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: disputed_amount, data_type: numeric, description: "The variance when it was raised. Positive is an overcharge."}
      - {name: recovered_amount, data_type: numeric, description: "What has come back, up to the amount disputed. Null if an item's is unknown."}
      - {name: outstanding_amount, data_type: numeric, description: "Disputed less recovered."}
      - {name: item_count, data_type: bigint, description: "Its rows in dispute_items."}
      - {name: raised_by, data_type: text, description: "Who raised it."}
      - {name: raised_at, data_type: timestamptz, description: "When it was raised."}
      - {name: recorded_status, data_type: text, description: "What a person last recorded: open, sent, accepted or refused."}
      - {name: recorded_by, data_type: text, description: "Who recorded that."}
      - {name: recorded_at, data_type: timestamptz, description: "When that was recorded."}

  - name: dispute_items
    description: One row per disputed line, net total or half-hour, with the figures that it was raised on.
    config: {contract: {enforced: true}}
    columns:
      - {name: dispute_id, data_type: bigint, description: "The dispute's number."}
      - {name: item_id, data_type: bigint, description: "The item's key in ops."}
      - {name: kind, data_type: text, description: "line, gb_line, net_total or half_hour."}
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: line_number, data_type: integer, description: "The line of the file, when the dispute was raised."}
      - {name: account, data_type: text, description: "The line's account, or the half-hour's supplier unit."}
      - {name: charge, data_type: text, description: "The line's charge, the half-hour's component, or net_total."}
      - {name: timeslot, data_type: text, description: '{{ doc("timeslot") }}'}
      - {name: period_start, data_type: date, description: '{{ doc("period_start") }}'}
      - {name: period_end, data_type: date, description: '{{ doc("period_end") }}'}
      - {name: statement, data_type: text, description: "The SEM statement that is disputed."}
      - {name: period, data_type: integer, description: '{{ doc("period") }}'}
      - {name: cause, data_type: text, description: "The line's cause, or for a half-hour whose volume the statement is set against."}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: invoiced_quantity, data_type: numeric, description: "The quantity billed, when raised."}
      - {name: shadow_quantity, data_type: numeric, description: "Our quantity, when raised."}
      - {name: invoiced_amount, data_type: numeric, description: "The amount billed, when raised."}
      - {name: shadow_amount, data_type: numeric, description: "Our amount, when raised."}
      - {name: disputed_amount, data_type: numeric, description: "Invoiced less ours, when raised. Positive is an overcharge."}
      - {name: recovered_amount, data_type: numeric, description: "What has come back by lower bills or by credits, up to the amount disputed. Null if that cannot be told."}
      - {name: billed_amount, data_type: numeric, description: "What the sender's bills for this charge and these days add up to now."}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: working, data_type: text, description: "The working, as it read when the dispute was raised."}
      - {name: line_id, data_type: uuid, description: "The line in invoice_variances now, or the last re-run of a GB line. Null if a reissue dropped it."}
      - {name: invoice_id, data_type: uuid, description: '{{ doc("invoice_id") }}'}

  - name: dispute_events
    description: One row per change of a dispute's status, or note on it.
    config: {contract: {enforced: true}}
    columns:
      - {name: dispute_id, data_type: bigint, description: "The dispute's number."}
      - {name: event_id, data_type: bigint, description: "Events are in this order."}
      - {name: event, data_type: text, description: "open, sent, accepted, refused or note."}
      - {name: note, data_type: text, description: "What the person wrote."}
      - {name: recorded_by, data_type: text, description: "Who recorded it."}
      - {name: recorded_at, data_type: timestamptz, description: "When it was recorded."}
