# When each timeslot applies: the union of its rows.
reader: reference_table
table: time_bands
columns:
  timeslot: {type: upper, filled: true}
  months: {type: range}
  weekdays: {type: range}
  from_time: {type: time}
  to_time: {type: time}
  clock: {type: code, codes: [UTC, local]}
  holiday: {type: code, codes: [only, except], optional: true}
  withdrawn: {type: boolean, optional: true}
