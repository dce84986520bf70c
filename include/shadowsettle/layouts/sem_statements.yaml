# What the market billed for each half-hour. Positive is payable.
reader: reference_table
table: sem_statements
figure: amount
columns:
  supplier_unit: {type: upper, filled: true}
  statement: {type: lower, filled: true}
  component: {type: upper, filled: true}
  interval_start: {type: half_hour, filled: true}
  amount: {type: number}
  withdrawn: {type: boolean, optional: true}
