models:
  - name: stg_tuos__rows
    description: >
      One row per row of a TUoS backing sheet of the Republic. A row gives a charge, or a quantity or rate that charges
      use.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}
