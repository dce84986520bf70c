models:
  - name: int_account_days_changed
    description: >
      One row per account and run of days on which something changed that a price depends on. The runs of days may
      overlap, and a full build needs none.
    data_tests:
      - grain: {arguments: {columns: [account, from_date, to_date]}, config: {tags: thorough}}

  - name: int_invoices_left_out
    description: One row per invoice outside the jurisdiction or dates of a replay. Any other build leaves nothing out.
    data_tests:
      - grain: {arguments: {columns: [invoice_id]}, config: {tags: thorough}}

  - name: int_invoices_repriced
    description: One row per invoice that this build totals again, because it or one of its records changed.
    data_tests:
      - grain: {arguments: {columns: [invoice_id]}, config: {tags: thorough}}

  - name: int_lines_repeated
    description: >
      One row per line in this build's slice with days that an earlier line has already billed, where neither is
      cancelled. With the very same dates it is a duplicate.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_lines_selected
    description: One row per Irish line that this build prices, with the line that cancels it, if any.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_records_touched
    description: >
      One row per record that this build prices again. A record's lines go together, because its VAT depends on them
      all.
    data_tests:
      - grain: {arguments: {columns: [record_id]}, config: {tags: thorough}}

  - name: int_unit_days_billed
    description: One row per day for which a supplier unit's bill or an estimate needs net demand.
    data_tests:
      - grain: {arguments: {columns: [settlement_date]}, config: {tags: thorough}}
