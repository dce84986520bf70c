models:
  - name: int_accounts_touched
    description: >
      One row per account that gained or lost a line of a backing sheet, and whose cancellations this build therefore
      pairs again.
    data_tests:
      - grain: {arguments: {columns: [account]}, config: {tags: thorough}}

  - name: int_cancellations
    description: >
      One row per cancelling line that has found the line it cancels. A line is cancelled only once, so a second credit
      for it has no row.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_duos_lines
    description: One row per charge on a record of the Republic's DUoS backing sheets that this build reads.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_invoice_lines
    description: >
      One row per Irish line to price, whether a backing sheet gave it or we made it for an entered invoice or an
      estimate.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_invoices
    description: >
      One row per invoice to price: a backing sheet, an invoice that a person entered, or a month's estimate for one
      scheme and participant. An invoice that was sent twice counts once, in its later version.
    data_tests:
      - grain: {arguments: {columns: [invoice_id]}, config: {tags: thorough}}

  - name: int_invoices_selected
    description: One row per backing sheet's invoice whose lines this build reads again.
    data_tests:
      - grain: {arguments: {columns: [invoice_id]}, config: {tags: thorough}}

  - name: int_invoices_touched
    description: >
      One row per backing sheet's invoice that came, went or changed, or whose lines depend on a rate or a TUoS mapping
      that did.
    data_tests:
      - grain: {arguments: {columns: [invoice_id]}, config: {tags: thorough}}

  - name: int_ni_lines
    description: >
      One row per detail record of the Northern backing sheets that this build reads. Its record type is its charge.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_sheet_lines
    description: >
      One row per line of an Irish backing sheet, in one shape for DUoS, TUoS and the North. A VAT line taxes the other
      lines with its `record_id`.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_tuos_invoices
    description: >
      One row per invoice in a TUoS file of the Republic. Such a file has no header, so its invoices are gathered from
      its rows.
    data_tests:
      - grain: {arguments: {columns: [file_id, invoice_number]}, config: {tags: thorough}}

  - name: int_tuos_lines
    description: >
      One row per charge, or VAT on a group of charges, in the Republic's TUoS backing sheets that this build reads. Its
      quantity and rate come from other rows of its group.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}
