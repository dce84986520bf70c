# The ids that messages and invoices are addressed to.
reader: reference_table
table: recipients
columns:
  recipient_id: {filled: true}
  participant: {type: upper}
  jurisdiction: {type: upper}
  valid_from: {type: date, optional: true}
  valid_to: {type: date, optional: true}
  withdrawn: {type: boolean, optional: true}
