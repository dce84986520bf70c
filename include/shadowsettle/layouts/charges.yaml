# The determinant that each charge is priced on.
reader: reference_table
table: charges
columns:
  scheme: {type: upper, filled: true}
  charge: {filled: true}
  determinant:
    type: code
    codes: [energy, loss_adjusted_energy, days, capacity, excess_capacity, excess_reactive, charging_capacity,
            unauthorised_energy, statement_energy, vat]
  parameter: {type: ratio, optional: true}
  withdrawn: {type: boolean, optional: true}
