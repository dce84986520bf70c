# The portfolio: one row for each meter point and run of days.
reader: reference_table
table: meter_points
columns:
  mprn: {filled: true}
  name: {type: text, optional: true}
  jurisdiction: {type: upper}
  supplier_unit: {type: upper}
  status: {type: code, codes: [active, inactive]}
  metering: {type: code, codes: [interval, period]}
  duos_tariff: {type: upper}
  tuos_tariff: {type: upper, optional: true}
  load_profile: {optional: true}
  loss_factor_code: {optional: true}
  mic_kva: {type: number, optional: true, headings: [mic_kva, MIC]}
  valid_from: {type: date, filled: true}
  valid_to: {type: date}
  follow_messages: {type: boolean, optional: true}
  withdrawn: {type: boolean, optional: true}
