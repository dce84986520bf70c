# Which participant owns each supplier unit.
reader: reference_table
table: supplier_units
columns:
  supplier_unit: {type: upper, filled: true}
  participant: {type: upper}
  jurisdiction: {type: upper}
  withdrawn: {type: boolean, optional: true}
