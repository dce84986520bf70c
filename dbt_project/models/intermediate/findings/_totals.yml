models:
  - name: int_gb_findings
    description: One row per open variance of a GB line, or query that a re-run leaves.
    data_tests:
      - grain: {arguments: {columns: [finding_id]}, config: {tags: thorough}}

  - name: int_total_findings
    description: One row per GB, released or entered invoice whose own total is wrong.
    data_tests:
      - grain: {arguments: {columns: [finding_id]}, config: {tags: thorough}}

  - name: int_total_position_parts
    description: One row per GB, released or entered invoice, part of its position and remedy.
    data_tests:
      - grain: {arguments: {columns: [invoice_id, part, remedy]}, config: {tags: thorough}}

  - name: int_totals_compared
    description: One row per invoice in this build's slice that has a total of its own, with what that should be.
    data_tests:
      - grain: {arguments: {columns: [invoice_id]}, config: {tags: thorough}}
