models:
  - name: int_bounds_priced
    description: >
      One row per pricing with bounds, with its least and greatest kWh and amount, and the amount of an even spread.
    data_tests:
      - grain: {arguments: {columns: [pricing_id]}, config: {tags: thorough}}

  - name: int_lines_bounded
    description: >
      One row per line in this build's slice that has a gap or shares a read, with its bounds and their working.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_lines_doubted
    description: >
      One row per line with bounds, with why it has no variance if our figure is a guess, and its closed set's query.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_lines_linked
    description: >
      One row per energy line that a read crosses, with its set and, if that is closed, its part of the set's reads.
    data_tests:
      - grain: {arguments: {columns: [line_id]}, config: {tags: thorough}}

  - name: int_reads_shared
    description: >
      One row per read and run of days, for the billed energy lines where it matters how some read divides.
    data_tests:
      - grain: {arguments: {columns: [run_id, read_key]}, config: {tags: thorough}}

  - name: int_runs_bounded
    description: >
      One row per run of days of a line with bounds, with its prices and the most that its gap can hide.
    data_tests:
      - grain: {arguments: {columns: [run_id]}, config: {tags: thorough}}

  - name: int_runs_divided
    description: >
      One row per run of days of a line in a closed set, with its part of the line's kWh.
    data_tests:
      - grain: {arguments: {columns: [run_id]}, config: {tags: thorough}}
