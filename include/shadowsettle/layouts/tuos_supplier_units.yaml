# The supplier unit behind each account on EirGrid's sheet that is not a meter point.
reader: reference_table
table: tuos_supplier_units
columns:
  account_code: {filled: true}
  vmeter_name: {filled: true}
  supplier_unit: {type: upper}
  withdrawn: {type: boolean, optional: true}
