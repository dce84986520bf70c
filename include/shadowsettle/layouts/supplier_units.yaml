# Which participant owns each supplier unit.
reader: reference_table
table: supplier_units
columns:
  supplier_unit: {filled: true}
  participant: {}
  jurisdiction: {type: upper}
  withdrawn: {type: boolean, optional: true}
