# The meters installed at each meter point.
reader: reference_table
table: meters
columns:
  mprn: {filled: true}
  serial_number: {filled: true}
  metering: {type: code, codes: [interval, period]}
  registers: {type: list, optional: true}
  generator_id: {optional: true}
  valid_from: {type: date, filled: true}
  valid_to: {type: date}
  withdrawn: {type: boolean, optional: true}
