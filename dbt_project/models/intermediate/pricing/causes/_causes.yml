models:
  - name: int_line_results
    description: >
      One row per line of every invoice, with what the invoice's totals need. Rows keep no line id, and so have no key,
      but each record belongs to one invoice.
    data_tests:
      - one_value: {arguments: {columns: [record_id], of: invoice_id}, config: {tags: thorough}}

  - name: int_lines_judged
    description: One row per line of any scheme in this build's slice, Irish or GB, with its variance and the cause.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_network_lines_judged
    description: One row per Irish line in this build's slice, with its variance and the first cause that applies.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}
