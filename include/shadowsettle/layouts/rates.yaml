# The price of each charge. A blank tariff or timeslot stands for any.
reader: reference_table
table: rates
columns:
  scheme: {type: upper, filled: true}
  tariff: {type: upper}
  charge: {filled: true}
  timeslot: {type: upper}
  rate: {type: number}
  per:
    type: code
    codes: [kWh, MWh, day, month, year, kVA, kVA-day, kVA-month, kVA-year, kVArh, MW-month, fraction]
  factor: {type: number, optional: true}
  tier_from: {type: number, optional: true}
  tier_to: {type: number, optional: true}
  valid_from: {type: date, filled: true}
  valid_to: {type: date}
  withdrawn: {type: boolean, optional: true}
