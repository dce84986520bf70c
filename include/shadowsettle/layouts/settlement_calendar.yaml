# When each run of each day is published.
reader: reference_table
table: settlement_calendar
columns:
  settlement_date: {type: date, filled: true}
  run: {type: upper}
  published_on: {type: date}
  statement: {type: lower, optional: true}
  withdrawn: {type: boolean, optional: true}
