models:
  - name: interval_revisions
    description: >
      One row per channel in raw that was not accepted, has been replaced, or was laid over earlier data.
      interval_day_sources applies it.
    data_tests:
      - grain: {arguments: {columns: [file_id, channel_number]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: read_date, data_type: date, description: '{{ doc("read_date") }}'}
      - {name: file_id, data_type: bigint, description: '{{ doc("file_id") }}'}
      - {name: channel_number, data_type: integer, description: '{{ doc("channel_number") }}'}
      - {name: has_counted, data_type: boolean, description: '{{ doc("has_counted") }}'}
      - {name: known_to, data_type: date, description: '{{ doc("known_to") }}'}
      - {name: interval_minutes, data_type: smallint, description: '{{ doc("interval_minutes") }}'}
      - {name: merged_watts, data_type: "integer[]", description: '{{ doc("merged_watts") }}'}
      - {name: merged_statuses, data_type: text, description: '{{ doc("merged_statuses") }}'}

  - name: interval_day_sources
    description: One row per meter, register, day and version of interval data, with its values and when it counted.
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: serial_number, data_type: text, description: '{{ doc("serial_number") }}'}
      - {name: register, data_type: text, description: '{{ doc("register") }}'}
      - {name: read_date, data_type: date, description: '{{ doc("read_date") }}'}
      - {name: known_from, data_type: date, description: '{{ doc("known_from") }}'}
      - {name: known_to, data_type: date, description: '{{ doc("known_to") }}'}
      - {name: interval_minutes, data_type: integer, description: '{{ doc("interval_minutes") }}'}
      - {name: expected_count, data_type: integer, description: '{{ doc("expected_count") }}'}
      - {name: interval_count, data_type: bigint, description: '{{ doc("interval_count") }}'}
      - {name: peak_watts, data_type: bigint, description: '{{ doc("peak_watts") }}'}
      - {name: total_watts, data_type: bigint, description: '{{ doc("total_watts") }}'}
      - {name: watts, data_type: "integer[]", description: '{{ doc("watts") }}'}
      - {name: statuses, data_type: text, description: '{{ doc("statuses") }}'}
      - {name: sent_message_type, data_type: text, description: '{{ doc("sent_message_type") }}'}
      - {name: market_timestamp, data_type: timestamp with time zone, description: '{{ doc("market_timestamp") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}
      - {name: sent_register, data_type: text, description: '{{ doc("sent_register") }}'}

  - name: interval_days
    description: One row per meter, register and day of accepted interval data.
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: serial_number, data_type: text, description: '{{ doc("serial_number") }}'}
      - {name: register, data_type: text, description: '{{ doc("register") }}'}
      - {name: read_date, data_type: date, description: '{{ doc("read_date") }}'}
      - {name: interval_count, data_type: integer, description: '{{ doc("interval_count") }}'}
      - {name: expected_count, data_type: integer, description: '{{ doc("expected_count") }}'}
      - {name: energy, data_type: numeric, description: '{{ doc("energy") }}'}
      - {name: peak, data_type: numeric, description: '{{ doc("peak") }}'}
      - {name: interval_minutes, data_type: integer, description: '{{ doc("interval_minutes") }}'}
      - {name: market_timestamp, data_type: timestamptz, description: '{{ doc("market_timestamp") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}
      - {name: sent_register, data_type: text, description: '{{ doc("sent_register") }}'}

  - name: interval_values
    description: One row per known interval of a meter and register. Filter by MPRN or date, as it is worked out when read.
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: serial_number, data_type: text, description: '{{ doc("serial_number") }}'}
      - {name: register, data_type: text, description: '{{ doc("register") }}'}
      - {name: read_date, data_type: date, description: '{{ doc("read_date") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_minutes, data_type: integer, description: '{{ doc("interval_minutes") }}'}
      - {name: power, data_type: numeric, description: '{{ doc("power") }}'}
      - {name: status, data_type: text, description: "VVAK actual, VEST estimated, VCHG or VACH changed. A smart-meter download has none."}
      - {name: sent_register, data_type: text, description: '{{ doc("sent_register") }}'}

  - name: interval_net_values
    description: One row per known interval of a meter, with import less export.
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: serial_number, data_type: text, description: '{{ doc("serial_number") }}'}
      - {name: read_date, data_type: date, description: '{{ doc("read_date") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_minutes, data_type: integer, description: '{{ doc("interval_minutes") }}'}
      - {name: import_kw, data_type: numeric, description: '{{ doc("import_kw") }}'}
      - {name: export_kw, data_type: numeric, description: '{{ doc("export_kw") }}'}
      - {name: power, data_type: numeric, description: "Import less export, in kW. Null where the day has a side but not this interval of it."}

  - name: message_exceptions
    description: One row per message that failed a check, and so counts for nothing.
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: message_type, data_type: text, description: '{{ doc("message_type") }}'}
      - {name: read_date, data_type: date, description: '{{ doc("read_date") }}'}
      - {name: exception, data_type: text, description: '{{ doc("exception") }}'}
      - {name: detail, data_type: text, description: '{{ doc("detail") }}'}
      - {name: is_ignored, data_type: boolean, description: '{{ doc("is_ignored") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}
      - {name: market_timestamp, data_type: timestamptz, description: '{{ doc("market_timestamp") }}'}
      - {name: decided_by, data_type: text, description: '{{ doc("decided_by") }}'}
      - {name: decided_at, data_type: timestamptz, description: '{{ doc("decided_at") }}'}
      - {name: note, data_type: text, description: '{{ doc("note") }}'}
      - {name: message_id, data_type: uuid, description: '{{ doc("message_id") }}'}

  - name: register_reads
    description: One row per register with consumption in an accepted message. meter_reads adds who billed it.
    data_tests:
      - grain: {arguments: {columns: [message_id, register_number]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: serial_number, data_type: text, description: '{{ doc("serial_number") }}'}
      - {name: message_type, data_type: text, description: '{{ doc("message_type") }}'}
      - {name: networks_reference, data_type: text, description: '{{ doc("networks_reference") }}'}
      - {name: timeslot, data_type: text, description: '{{ doc("timeslot") }}'}
      - {name: unit, data_type: text, description: '{{ doc("unit") }}'}
      - {name: period_start, data_type: date, description: '{{ doc("period_start") }}'}
      - {name: period_end, data_type: date, description: '{{ doc("period_end") }}'}
      - {name: consumption, data_type: numeric, description: '{{ doc("consumption") }}'}
      - {name: status, data_type: text, description: "live, superseded or withdrawn. Only a live read counts."}
      - {name: market_timestamp, data_type: timestamptz, description: '{{ doc("market_timestamp") }}'}
      - {name: register, data_type: text, description: '{{ doc("register") }}'}
      - {name: is_export, data_type: boolean, description: '{{ doc("is_export") }}'}
      - {name: reading, data_type: numeric, description: '{{ doc("reading") }}'}
      - {name: read_type, data_type: text, description: '{{ doc("read_type") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}
      - {name: message_id, data_type: uuid, description: '{{ doc("message_id") }}'}
      - {name: register_number, data_type: integer, description: '{{ doc("register_number") }}'}

  - name: meter_reads
    description: One row per register with consumption in an accepted message. Its period is the days that it covers.
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: serial_number, data_type: text, description: '{{ doc("serial_number") }}'}
      - {name: message_type, data_type: text, description: '{{ doc("message_type") }}'}
      - {name: networks_reference, data_type: text, description: '{{ doc("networks_reference") }}'}
      - {name: timeslot, data_type: text, description: '{{ doc("timeslot") }}'}
      - {name: unit, data_type: text, description: '{{ doc("unit") }}'}
      - {name: period_start, data_type: date, description: '{{ doc("period_start") }}'}
      - {name: period_end, data_type: date, description: '{{ doc("period_end") }}'}
      - {name: consumption, data_type: numeric, description: '{{ doc("consumption") }}'}
      - {name: status, data_type: text, description: "live, superseded or withdrawn. Only a live read counts."}
      - {name: market_timestamp, data_type: timestamptz, description: '{{ doc("market_timestamp") }}'}
      - {name: register, data_type: text, description: '{{ doc("register") }}'}
      - {name: is_export, data_type: boolean, description: '{{ doc("is_export") }}'}
      - {name: reading, data_type: numeric, description: '{{ doc("reading") }}'}
      - {name: read_type, data_type: text, description: '{{ doc("read_type") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}
      - {name: message_id, data_type: uuid, description: '{{ doc("message_id") }}'}
      - {name: register_number, data_type: integer, description: '{{ doc("register_number") }}'}
      - {name: invoice_number, data_type: text, description: "The latest DUoS invoice with an uncancelled energy line for its timeslot and last day."}

  - name: read_messages
    description: One row per read, cumulative reading or withdrawal, with what became of it.
    data_tests:
      - grain: {arguments: {columns: [message_id]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: message_type, data_type: text, description: '{{ doc("message_type") }}'}
      - {name: networks_reference, data_type: text, description: '{{ doc("networks_reference") }}'}
      - {name: read_date, data_type: date, description: '{{ doc("read_date") }}'}
      - {name: market_timestamp, data_type: timestamptz, description: '{{ doc("market_timestamp") }}'}
      - {name: status, data_type: text, description: "live, superseded, withdrawn or exception."}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}
      - {name: message_id, data_type: uuid, description: '{{ doc("message_id") }}'}

  - name: usage_factors
    description: One row per MPRN, timeslot and run of days.
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: timeslot, data_type: text, description: '{{ doc("timeslot") }}'}
      - {name: valid_from, data_type: date, description: '{{ doc("valid_from") }}'}
      - {name: valid_to, data_type: date, description: '{{ doc("valid_to") }}'}
      - {name: usage_factor, data_type: numeric, description: '{{ doc("usage_factor") }}'}
      - {name: is_actual, data_type: boolean, description: '{{ doc("is_actual") }}'}
      - {name: is_override, data_type: boolean, description: '{{ doc("is_override") }}'}
      - {name: decided_by, data_type: text, description: '{{ doc("decided_by") }}'}
      - {name: message_id, data_type: uuid, description: '{{ doc("message_id") }}'}

  - name: usage_factor_versions
    description: One row per MPRN, timeslot, run of days and stretch of time in which that was what we knew.
    data_tests:
      - grain: {arguments: {columns: [mprn, timeslot, from_date, known_from]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: timeslot, data_type: text, description: '{{ doc("timeslot") }}'}
      - {name: from_date, data_type: date, description: '{{ doc("from_date") }}'}
      - {name: to_date, data_type: date, description: '{{ doc("to_date") }}'}
      - {name: known_from, data_type: date, description: '{{ doc("known_from") }}'}
      - {name: known_to, data_type: date, description: '{{ doc("known_to") }}'}
      - {name: usage_factor, data_type: numeric, description: '{{ doc("usage_factor") }}'}
      - {name: is_actual, data_type: boolean, description: '{{ doc("is_actual") }}'}
      - {name: is_override, data_type: boolean, description: '{{ doc("is_override") }}'}
      - {name: decided_by, data_type: text, description: '{{ doc("decided_by") }}'}
      - {name: message_id, data_type: uuid, description: '{{ doc("message_id") }}'}
