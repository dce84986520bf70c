# The market's invoices, one row for each component.
reader: reference_table
table: sem_invoices
figure: amount
columns:
  invoice_number: {filled: true}
  participant: {type: upper}
  statement: {type: lower}
  component: {type: upper, filled: true}
  period_start: {type: date}
  period_end: {type: date}
  published_on: {type: date}
  amount: {type: number}
  withdrawn: {type: boolean, optional: true}
