models:
  - name: int_findings
    description: One row per finding of any scheme, before credits.
    data_tests:
      - grain: {arguments: {columns: [finding_id]}, config: {tags: thorough}}

  - name: int_findings_credited
    description: One row per finding of any scheme, with what is credited and what is open.
    data_tests:
      - grain: {arguments: {columns: [finding_id]}, config: {tags: thorough}}

  - name: int_findings_touched
    description: One row per finding to publish again, and each invoice that it is or was on.
    data_tests:
      - grain: {arguments: {columns: [finding_id, invoice_id]}, config: {tags: thorough}}

  - name: int_network_findings
    description: One row per finding on a DUoS, TUoS or Northern backing sheet.
    data_tests:
      - grain: {arguments: {columns: [finding_id]}, config: {tags: thorough}}

  - name: int_network_position_parts
    description: One row per DUoS, TUoS or Northern backing sheet and part of its position.
    data_tests:
      - grain: {arguments: {columns: [invoice_id, part]}, config: {tags: thorough}}

  - name: int_position_findings
    description: One row per finding on an invoice whose position is worked out again.
    data_tests:
      - grain: {arguments: {columns: [finding_id]}, config: {tags: thorough}}

  - name: int_position_parts
    description: One row per invoice in this build's slice and part of its position, with its remedy.
    data_tests:
      - grain: {arguments: {columns: [invoice_id, part, remedy]}, config: {tags: thorough}}

  - name: int_positions_touched
    description: One row per invoice whose position is worked out again.
    data_tests:
      - grain: {arguments: {columns: [invoice_id]}, config: {tags: thorough}}
