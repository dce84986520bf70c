models:
  - name: int_differences_standing
    description: >
      One row per DUoS record in this build's slice that has money outside its lines, or cancels one that has.
    data_tests:
      - grain: {arguments: {columns: [record_id]}, config: {tags: thorough}}

  - name: int_line_findings
    description: One row per finding on a single line or a DUoS record's net, in this build's slice.
    data_tests:
      - grain: {arguments: {columns: [record_id, line_id, kind, cause, certainty]}, config: {tags: thorough}}

  - name: int_lines_questioned
    description: >
      One row per line of each record in this build's slice that does not simply agree, and one for its money outside
      them.
    data_tests:
      - grain: {arguments: {columns: [record_id, line_id]}, config: {tags: thorough}}

  - name: int_lines_weighed
    description: One row per questioned line, with the amounts that are wrong or in doubt on it.
    data_tests:
      - grain: {arguments: {columns: [record_id, line_id]}, config: {tags: thorough}}

  - name: int_network_record_parts
    description: One row per questioned record and part of its invoice's position that it changes.
    data_tests:
      - grain: {arguments: {columns: [record_id, part]}, config: {tags: thorough}}

  - name: int_operator_tariffs
    description: One row per meter point, DUoS tariff and run of days for which the operator's messages state it.
    data_tests:
      - grain: {arguments: {columns: [mprn, tariff, stated_days]}, config: {tags: thorough}}

  - name: int_reading_costs
    description: One row per line in this build's slice that bills an overstated read, with the cost of the excess.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_reads_overstated
    description: One row per register of a live read whose consumption is more than its readings give.
    data_tests:
      - grain: {arguments: {columns: [message_id, register_number]}, config: {tags: thorough}}

  - name: int_record_differences
    description: One row per DUoS record whose net is not the sum of its charges.
    data_tests:
      - grain: {arguments: {columns: [record_id]}, config: {tags: thorough}}

  - name: int_tariff_costs
    description: One row per line in this build's slice whose tariff is not ours on some day, with its cost at each.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_vat_findings
    description: One row per record in this build's slice whose VAT is wrong in itself.
    data_tests:
      - grain: {arguments: {columns: [record_id]}, config: {tags: thorough}}
