# The Bank of England's Bank Rate, per cent, from each day on which it changed.
reader: reference_table
table: bank_rates
figure: rate_percent
columns:
  rate_date: {type: date, filled: true, headings: [date, Date Changed]}
  rate_percent: {type: number, headings: [rate, Bank Rate]}
  withdrawn: {type: boolean, optional: true}

# Many tables have a date and a rate. One with a column that is not named in this file is not Bank Rate.
allows_other_columns: false
unused_headings: []
