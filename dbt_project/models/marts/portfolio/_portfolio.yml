models:
  - name: meter_point_values
    description: >
      One row per meter point, column and run of days on which messages keep the meter point, with the message or
      opening typed row that first gave the value.
    data_tests:
      - grain: {arguments: {columns: [mprn, column_name, valid_from]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: column_name, data_type: text, description: '{{ doc("column_name") }}'}
      - {name: value, data_type: text, description: "The column's value, as text."}
      - {name: valid_from, data_type: date, description: '{{ doc("valid_from") }}'}
      - {name: valid_to, data_type: date, description: '{{ doc("valid_to") }}'}
      - {name: message_id, data_type: uuid, description: "The message that gave it. Null for a typed row."}
      - {name: message_type, data_type: text, description: '{{ doc("message_type") }}'}
      - {name: market_timestamp, data_type: timestamptz, description: '{{ doc("market_timestamp") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}

  - name: portfolio_differences
    description: One row per meter point, column and run of days on which a typed row rules and the latest message disagrees.
    data_tests:
      - grain: {arguments: {columns: [mprn, column_name, valid_from]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: column_name, data_type: text, description: '{{ doc("column_name") }}'}
      - {name: typed_value, data_type: text, description: "The typed row's value, which is the one in use. Null where it is blank."}
      - {name: message_value, data_type: text, description: "What the message states."}
      - {name: valid_from, data_type: date, description: '{{ doc("valid_from") }}'}
      - {name: valid_to, data_type: date, description: '{{ doc("valid_to") }}'}
      - {name: message_id, data_type: uuid, description: '{{ doc("message_id") }}'}
      - {name: message_type, data_type: text, description: '{{ doc("message_type") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}

  - name: portfolio_messages
    description: One row per message that states something of a meter point, with what became of that part of it.
    data_tests:
      - grain: {arguments: {columns: [message_id]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: message_type, data_type: text, description: '{{ doc("message_type") }}'}
      - {name: effective_date, data_type: date, description: "The day that it takes effect. A 101 without one takes that of the next dated message."}
      - {name: market_timestamp, data_type: timestamptz, description: '{{ doc("market_timestamp") }}'}
      - {name: status, data_type: text, description: "accepted, exception, cancelled, withdrawn or superseded; or waiting, for a 101 with no date yet and a cancellation with nothing to cancel."}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}
      - {name: message_id, data_type: uuid, description: '{{ doc("message_id") }}'}

  - name: meter_exchanges
    description: One row per meter point, register and day that an old and a new interval meter share.
    data_tests:
      - grain: {arguments: {columns: [mprn, exchange_date, register]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: exchange_date, data_type: date, description: "The old meter's last day, and the new meter's first."}
      - {name: register, data_type: text, description: '{{ doc("register") }}'}
      - {name: old_serial_numbers, data_type: "text[]", description: "The meters that were removed."}
      - {name: new_serial_numbers, data_type: "text[]", description: "The meters that were installed."}
      - {name: is_whole, data_type: boolean, description: "Whether each interval of the day is known from the old or the new."}

  - name: register_codes
    description: One row per known register code.
    data_tests:
      - grain: {arguments: {columns: [register]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: register, data_type: text, description: '{{ doc("register") }}'}
      - {name: counts_as, data_type: text, description: "The register that its interval data counts as."}
