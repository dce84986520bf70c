models:
  - name: stg_ni_uos__invoices
    description: >
      One row per Northern use-of-system backing sheet, from its header. One that SONI sent is TUoS, and any other is
      DUoS.
    data_tests:
      - grain: {arguments: {columns: [file_id]}, config: {tags: thorough}}

  - name: stg_ni_uos__records
    description: >
      One row per detail record of a Northern use-of-system backing sheet: one charge for one meter point.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}
