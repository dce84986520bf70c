# The DUoS backing sheet from ESB Networks. The order of the fields has not been checked against a real sheet.
reader: roi_duos

# True where the operator's from date is the day before the first day billed.
from_date_is_day_before: false

record_types: {header: 1, detail: 2, footer: 3}

# The fields that follow the record type, in order. The control total may be in either record.
header:
  invoice_number: {filled: true, headings: [invoice number]}
  sender: {filled: true}
  recipient_id: {filled: true, headings: [recipient]}
  issued_at: {type: timestamp, filled: true, headings: [timestamp]}
  control_total: {type: number, headings: [control total]}
footer:
  record_count: {type: integer, filled: true, headings: [number of detail records]}
  control_total: {type: number, headings: [control total]}

# The fields of a detail record, whose width says which order it has. Write "-" for a field to ignore.
# A sheet with a heading row is read by its headings instead.
detail_orders:
  - [record_type, invoice_number, item_number, mprn, adjustment_reference, invoice_type, duos_group,
     period_start, period_end, day_kwh, day_amount, night_kwh, night_amount, all_day_kwh, all_day_amount,
     standing_amount, capacity_amount, mic_kva, max_kva, mic_surcharge_amount, reactive_kvarh, power_factor_amount,
     net_amount, gross_amount]
  - [record_type, invoice_number, item_number, mprn, adjustment_reference, invoice_type, duos_group,
     period_start, period_end, day_kwh, day_amount, night_kwh, night_amount, all_day_kwh, all_day_amount,
     standing_amount, capacity_amount, mic_kva, max_kva, mic_surcharge_amount, reactive_kvarh, power_factor_amount,
     off_peak_kwh, off_peak_amount, smart_night_kwh, smart_night_amount, peak_kwh, peak_amount,
     net_amount, gross_amount]

columns:
  record_type: {optional: true, headings: [record type, segment, segment id]}
  invoice_number: {filled: true, headings: [invoice number]}
  item_number: {filled: true, headings: [item number, invoice item number]}
  mprn: {filled: true, headings: [MPRN]}
  adjustment_reference: {headings: [adjustment reference]}
  invoice_type: {type: code, filled: true, headings: [invoice type], codes: [1S, 2S, 2C, 2D, 3S, 3C, 3D]}
  duos_group: {type: upper, headings: [DUoS group]}
  period_start: {type: date, filled: true, headings: [from, from date, billing date from]}
  period_end: {type: date, filled: true, headings: [to, to date, billing date to]}
  day_kwh: {type: number, headings: [day kWh]}
  day_amount: {type: number, headings: [day charge]}
  night_kwh: {type: number, headings: [night kWh]}
  night_amount: {type: number, headings: [night charge]}
  all_day_kwh: {type: number, headings: [24h kWh, 24 hour kWh]}
  all_day_amount: {type: number, headings: [24h charge, 24 hour charge]}
  standing_amount: {type: number, headings: [standing, standing charge]}
  capacity_amount: {type: number, headings: [capacity, capacity charge]}
  mic_kva: {type: number, headings: [MIC]}
  max_kva: {type: number, headings: [max kVA]}
  mic_surcharge_amount: {type: number, headings: [MIC surcharge]}
  reactive_kvarh: {type: number, headings: [kVArh]}
  power_factor_amount: {type: number, headings: [power factor surcharge]}
  off_peak_kwh: {type: number, optional: true, headings: [off-peak kWh]}
  off_peak_amount: {type: number, optional: true, headings: [off-peak charge]}
  smart_night_kwh: {type: number, optional: true, headings: [smart night kWh]}
  smart_night_amount: {type: number, optional: true, headings: [smart night charge]}
  peak_kwh: {type: number, optional: true, headings: [peak kWh]}
  peak_amount: {type: number, optional: true, headings: [peak charge]}
  net_amount: {type: number, filled: true, headings: [net]}
  gross_amount: {type: number, filled: true, headings: [gross]}

# Each energy quantity, and the amount that must come with it.
energy_amounts:
  day_kwh: day_amount
  night_kwh: night_amount
  all_day_kwh: all_day_amount
  off_peak_kwh: off_peak_amount
  smart_night_kwh: smart_night_amount
  peak_kwh: peak_amount

# A sheet without headings is refused if most of its records do not add up so: its fields are in another order.
net_is_sum_of: [day_amount, night_amount, all_day_amount, off_peak_amount, smart_night_amount, peak_amount,
                standing_amount, capacity_amount, mic_surcharge_amount, power_factor_amount]
