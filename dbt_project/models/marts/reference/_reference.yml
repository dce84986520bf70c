models:
  - name: meter_points
    description: One row per meter point and run of days, after every correction.
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: valid_from, data_type: date, description: '{{ doc("valid_from") }}'}
      - {name: valid_to, data_type: date, description: '{{ doc("valid_to") }}'}
      - {name: is_supplied, data_type: boolean, description: '{{ doc("is_supplied") }}'}
      - {name: site_name, data_type: text, description: '{{ doc("site_name") }}'}
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}
      - {name: supplier_unit, data_type: text, description: '{{ doc("supplier_unit") }}'}
      - {name: participant, data_type: text, description: '{{ doc("participant") }}'}
      - {name: metering, data_type: text, description: '{{ doc("metering") }}'}
      - {name: duos_tariff, data_type: text, description: '{{ doc("duos_tariff") }}'}
      - {name: tuos_tariff, data_type: text, description: '{{ doc("tuos_tariff") }}'}
      - {name: load_profile, data_type: text, description: '{{ doc("load_profile") }}'}
      - {name: loss_factor_code, data_type: text, description: '{{ doc("loss_factor_code") }}'}
      - {name: mic_kva, data_type: numeric, description: '{{ doc("mic_kva") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}
      - {name: is_energised, data_type: boolean, description: '{{ doc("is_energised") }}'}
      - {name: source, data_type: text, description: "typed where a typed row rules, and messages where the operator's messages keep the meter point."}

  - name: meters
    description: One row per meter and run of days, after every correction.
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: serial_number, data_type: text, description: '{{ doc("serial_number") }}'}
      - {name: valid_from, data_type: date, description: '{{ doc("valid_from") }}'}
      - {name: valid_to, data_type: date, description: '{{ doc("valid_to") }}'}
      - {name: metering, data_type: text, description: '{{ doc("metering") }}'}
      - {name: registers, data_type: text, description: '{{ doc("registers") }}'}
      - {name: generator_id, data_type: text, description: '{{ doc("generator_id") }}'}
      - {name: message_id, data_type: uuid, description: "The message that gave it. Null for a typed row."}
      - {name: message_type, data_type: text, description: '{{ doc("message_type") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}

  - name: recipients
    description: One row per recipient id and run of days, after every correction.
    config: {contract: {enforced: true}}
    columns:
      - {name: recipient_id, data_type: text, description: '{{ doc("recipient_id") }}'}
      - {name: valid_from, data_type: date, description: '{{ doc("valid_from") }}'}
      - {name: valid_to, data_type: date, description: '{{ doc("valid_to") }}'}
      - {name: participant, data_type: text, description: '{{ doc("participant") }}'}
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}

  - name: rates
    description: One row per rate, tier and run of days on which it is in force, after every correction.
    config: {contract: {enforced: true}}
    columns:
      - {name: scheme, data_type: text, description: '{{ doc("scheme") }}'}
      - {name: tariff, data_type: text, description: '{{ doc("tariff") }}'}
      - {name: charge, data_type: text, description: '{{ doc("charge") }}'}
      - {name: timeslot, data_type: text, description: '{{ doc("timeslot") }}'}
      - {name: valid_from, data_type: date, description: '{{ doc("valid_from") }}'}
      - {name: valid_to, data_type: date, description: '{{ doc("valid_to") }}'}
      - {name: rate, data_type: numeric, description: '{{ doc("rate") }}'}
      - {name: per, data_type: text, description: '{{ doc("per") }}'}
      - {name: factor, data_type: numeric, description: '{{ doc("factor") }}'}
      - {name: tier_from, data_type: numeric, description: '{{ doc("tier_from") }}'}
      - {name: tier_to, data_type: numeric, description: '{{ doc("tier_to") }}'}
      - {name: publisher, data_type: text, description: '{{ doc("publisher") }}'}
      - {name: rate_file_name, data_type: text, description: '{{ doc("rate_file_name") }}'}
      - {name: rate_line_number, data_type: integer, description: '{{ doc("rate_line_number") }}'}

  - name: charges
    description: One row per scheme and charge, with its determinant.
    config: {contract: {enforced: true}}
    columns:
      - {name: scheme, data_type: text, description: '{{ doc("scheme") }}'}
      - {name: charge, data_type: text, description: '{{ doc("charge") }}'}
      - {name: determinant, data_type: text, description: '{{ doc("determinant") }}'}
      - {name: parameter, data_type: text, description: "The determinant's parameter as it was written, such as 1/3."}

  - name: determinant_rules
    description: One row per determinant, with what it measures and needs. Lists are separated by spaces.
    config: {contract: {enforced: true}}
    columns:
      - {name: determinant, data_type: text, description: '{{ doc("determinant") }}'}
      - {name: account_kinds, data_type: text, description: "The accounts that it can measure: meter_point, supplier_unit or portfolio."}
      - {name: rate_units, data_type: text, description: "What its rates may be per."}
      - {name: quantity_unit, data_type: text, description: "The unit of a line's quantity."}
      - {name: registers, data_type: text, description: "The registers that it needs from an interval meter."}
      - {name: optional_registers, data_type: text, description: "The registers that it uses where a meter has them."}
      - {name: read_units, data_type: text, description: "The units of the reads that it needs from a period meter."}
      - {name: needs_mic, data_type: boolean, description: "Whether it uses the MIC."}
      - {name: needs_loss_factors, data_type: boolean, description: "Whether it uses loss factors."}
      - {name: wording, data_type: text, description: "The rule in words."}
      - {name: supplier_unit_wording, data_type: text, description: "The rule for a supplier unit, where that is another."}
