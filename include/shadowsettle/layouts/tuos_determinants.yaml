# For each charge on EirGrid's sheet, the codes of the rows that state its quantity and its rate.
reader: reference_table
table: tuos_determinants
columns:
  charge: {filled: true}
  quantity_code: {}
  rate_code: {}
  timeslot: {type: upper, optional: true}
  withdrawn: {type: boolean, optional: true}
