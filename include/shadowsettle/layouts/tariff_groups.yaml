# The group by which the levies price each DUoS tariff.
reader: reference_table
table: tariff_groups
columns:
  jurisdiction: {type: upper, filled: true}
  tariff: {type: upper, filled: true}
  tariff_group: {}
  subject_to_ccl: {type: boolean, optional: true}
  withdrawn: {type: boolean, optional: true}
