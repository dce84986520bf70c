# The net demand that the market says it billed (the PIR). Demand is positive.
reader: reference_table
table: sem_determinants
figure: net_demand_mwh
columns:
  supplier_unit: {type: upper, filled: true}
  statement: {type: lower, filled: true}
  interval_start: {type: half_hour, filled: true}
  net_demand_mwh: {type: number, fractional: true}
  withdrawn: {type: boolean, optional: true}
