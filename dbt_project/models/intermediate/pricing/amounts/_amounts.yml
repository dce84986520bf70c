models:
  - name: int_lines_shadowed
    description: >
      One row per Irish line in this build's slice, with the quantity and amount that it should have had. Normal VAT
      lines need these first, and are in `int_vat_priced`.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_pricings_totalled
    description: >
      One row per pricing other than VAT, with its shadow quantity and its amount rounded once, or the check that blocks
      it.
    data_tests:
      - grain: {arguments: {columns: [pricing_id]}, config: {tags: thorough}}

  - name: int_runs_priced
    description: One row per run of days and tier of its rate, with the quantity and the unrounded amount.
    data_tests:
      - grain: {arguments: {columns: [run_id, tier_from]}, config: {tags: thorough}}

  - name: int_vat_priced
    description: >
      One row per normal VAT line in this build's slice, with the VAT due on what its record's other lines should have
      been.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}
