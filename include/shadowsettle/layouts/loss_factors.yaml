# What metered energy is multiplied by, for losses in the network. A blank timeslot is all day.
reader: reference_table
table: loss_factors
columns:
  jurisdiction: {type: upper, filled: true}
  loss_factor_code: {type: upper, filled: true}
  timeslot: {type: upper}
  factor: {type: number, fractional: true}
  valid_from: {type: date, filled: true}
  valid_to: {type: date}
  withdrawn: {type: boolean, optional: true}
