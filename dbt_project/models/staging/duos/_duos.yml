models:
  - name: stg_duos__invoices
    description: >
      One row per DUoS backing sheet of the Republic, from its header. An invoice that was sent twice has a row for each
      file.
    data_tests:
      - grain: {arguments: {columns: [file_id]}, config: {tags: thorough}}

  - name: stg_duos__records
    description: One row per item record of a DUoS backing sheet of the Republic, with all of its charges side by side.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}
