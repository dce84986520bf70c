# The price per MWh of each component.
reader: reference_table
table: sem_prices
figure: price
columns:
  component: {type: upper, filled: true}
  jurisdiction: {type: upper, filled: true}
  interval_start: {type: half_hour, filled: true}
  price: {type: number}
  withdrawn: {type: boolean, optional: true}
