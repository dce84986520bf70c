models:
  - name: stg_sem__determinants
    description: >
      One row per line of a SEM determinants file: the net demand that a statement billed a supplier unit for in one
      half-hour.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_sem__imbalance_prices
    description: One row per half-hour's imbalance price in a report from SEMO, with when it was published.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number, interval_start, published_at]}, config: {tags: thorough}}

  - name: stg_sem__invoices
    description: >
      One row per line of a SEM invoices file: what an invoice bills for one component.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_sem__positions
    description: >
      One row per line of a SEM positions file: the volume that a supplier unit bought ahead for one half-hour.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_sem__prices
    description: >
      One row per line of a SEM prices file: a component's price in one jurisdiction and half-hour.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_sem__statements
    description: >
      One row per line of a SEM statements file: what a statement charges a supplier unit for one component and
      half-hour.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}
