# Invoices that come without a backing sheet.
reader: reference_table
table: entered_invoices
columns:
  scheme: {type: upper, filled: true}
  invoice_number: {filled: true}
  recipient_id: {}
  invoice_date: {type: date}
  period_start: {type: date}
  period_end: {type: date}
  invoiced_net: {type: number, optional: true}
  statement: {type: lower, optional: true}
  withdrawn: {type: boolean, optional: true}
