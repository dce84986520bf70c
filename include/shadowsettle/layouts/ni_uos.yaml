# The Northern use-of-system backing sheet, from NIE Networks (DUoS) or SONI (TUoS).
# The order of the fields has not been checked against a real sheet.
reader: ni_uos

# Every other record is a detail, and its type is its charge.
record_types: {header: H, footer: F}

# The fields that follow the record type, in order.
header:
  invoice_number: {filled: true, headings: [invoice number]}
  sender: {filled: true}
  recipient_id: {filled: true, headings: [recipient]}
  issued_at: {type: timestamp, filled: true, headings: [timestamp]}
  due_date: {type: date, headings: [due date]}
  consumption_total: {type: number, headings: [consumption]}
  capacity_surcharge_total: {type: number, headings: [capacity surcharge]}
  reactive_total: {type: number, headings: [reactive]}
  standing_total: {type: number, headings: [standing]}
  transmission_rebate_total: {type: number, headings: [transmission rebate]}
  ad_hoc_total: {type: number, headings: [ad hoc]}
  cancelled_total: {type: number, headings: [cancelled]}
  total_kwh: {type: number, headings: [total kWh]}
footer:
  record_count: {type: integer, filled: true, headings: [number of detail records]}

# The fields of a detail record. Write "-" for a field to ignore. Optional ones at the end may be left off.
# A sheet with a heading row is read by its headings instead.
detail_orders:
  - [record_type, mprn, serial_number, period_start, period_end, unit, timeslot, start_read, start_read_type,
     end_read, end_read_type, units, estimated_units, tariff, rate, amount, last_actual_read, last_actual_read_date]

columns:
  record_type: {type: upper, filled: true, headings: [record type]}
  mprn: {headings: [MPRN]}
  serial_number: {headings: [serial number]}
  period_start: {type: date, filled: true, headings: [from, from date]}
  period_end: {type: date, filled: true, headings: [to, to date]}
  unit: {type: upper}
  timeslot: {type: upper}
  start_read: {type: number, optional: true, headings: [start read]}
  start_read_type: {type: upper, optional: true, headings: [start read type]}
  end_read: {type: number, optional: true, headings: [end read]}
  end_read_type: {type: upper, optional: true, headings: [end read type]}
  units: {type: number}
  estimated_units: {type: number, optional: true, headings: [estimated units]}
  tariff: {type: upper}
  rate: {type: number}
  amount: {type: number, filled: true}
  last_actual_read: {type: number, optional: true, headings: [last actual read]}
  last_actual_read_date: {type: date, optional: true, headings: [last actual read date]}
