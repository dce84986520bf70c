# The supplier's own GB demand in each settlement period of each run. A figure that is blank or absent is unknown.
reader: reference_table
table: gb_demand
columns:
  party_id: {filled: true}
  settlement_date: {type: date, filled: true}
  settlement_code: {type: upper, filled: true}
  settlement_period: {type: integer, filled: true}
  chargeable_mwh: {type: number, fractional: true, optional: true}
  excluded_mwh: {type: number, fractional: true, optional: true}
  cm_mwh: {type: number, fractional: true, optional: true}
  withdrawn: {type: boolean, optional: true}
