# Northern Ireland's aggregated CSV. Columns headed 1 to 50 hold each half-hour's kWh.
# The headings and codes have not been checked against a real file.
reader: ni_aggregates
columns:
  supplier_unit: {type: upper, filled: true, headings: [Supplier Unit]}
  settlement_date: {type: date, filled: true, headings: [Settlement Date]}
  run: {type: upper, filled: true, headings: [Settlement Run]}
  market_timestamp: {type: timestamp, filled: true, headings: [Market Timestamp]}
  direction: {type: upper, filled: true, headings: [Imp/Exp Indicator]}
  meter_value: {type: upper, headings: [Meter Value Indicator]}
  is_loss_adjusted: {type: boolean, filled: true, headings: [Line Loss Indicator]}
  loss_factor_code: {type: upper, headings: [Loss Factor]}
  tariff: {type: upper, headings: [UoS Tariff]}
  load_profile: {headings: [Load Profile]}
# By Imp/Exp Indicator, then by Meter Value Indicator. Any other pair rejects the file.
message_types:
  I: {H: 595, N: 591}
  E: {H: 598, N: 598, "": 598}
