# The dates that time bands treat as holidays.
reader: reference_table
table: holiday_periods
columns:
  holiday_period: {filled: true}
  valid_from: {type: date, filled: true}
  valid_to: {type: date}
  withdrawn: {type: boolean, optional: true}
