# The smart-meter download from ESB Networks. Each time is the local time at the end of an interval.
reader: hdf
interval_minutes: 30
columns:
  mprn: {filled: true, headings: [MPRN]}
  serial_number: {filled: true, headings: [Meter Serial Number]}
  value: {type: number, fractional: true, headings: [Read Value]}
  read_type: {type: text, filled: true, headings: [Read Type]}
  interval_end: {type: timestamp, filled: true, headings: [Read Date and End Time]}
# KWT is mean power in kW, and KWH is the interval's energy.
read_types:
  Active Import Interval (kW): {register_code: 50, unit: KWT}
  Active Import Interval (kWh): {register_code: 50, unit: KWH}
  Active Export Interval (kW): {register_code: 52, unit: KWT}
  Active Export Interval (kWh): {register_code: 52, unit: KWH}
# The daily downloads hold cumulative kWh at midnight.
daily_read_types:
  24 Hr Active Import Register (kWh): {register_code: 50, timeslot: 24H}
  Night Import Register (kWh): {register_code: 50, timeslot: 01N}
  Day Peak Import Register (kWh): {register_code: 50, timeslot: 01P}
  Day Off-Peak Import Register (kWh): {register_code: 50, timeslot: 01D}
  24 Hr Active Export Register (kWh): {register_code: 52, timeslot: 24H}
