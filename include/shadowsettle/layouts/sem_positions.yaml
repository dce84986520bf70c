# Energy bought ahead.
reader: reference_table
table: sem_positions
figure: position_mwh
columns:
  supplier_unit: {type: upper, filled: true}
  interval_start: {type: half_hour, filled: true}
  position_mwh: {type: number, fractional: true}
  withdrawn: {type: boolean, optional: true}
