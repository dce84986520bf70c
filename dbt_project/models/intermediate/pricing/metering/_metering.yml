models:
  - name: int_pricings_filled
    description: >
      One row per pricing whose gap in interval data is filled by cumulative readings at both ends of its line.
    data_tests:
      - grain: {arguments: {columns: [pricing_id]}, config: {tags: thorough}}

  - name: int_run_channels
    description: >
      One row per run of days being priced, day, register and installed interval meter, with its interval data if that
      came. Rows do not name the meter, and so have no key, but like meters need the same intervals of a day.
    data_tests:
      - one_value:
          arguments: {columns: [run_id, local_date, interval_minutes], of: needed_count}
          config: {tags: thorough}

  - name: int_run_half_hours
    description: One row per half-hour in the timeslot of a supplier unit's run of days that is being priced.
    data_tests:
      - grain: {arguments: {columns: [run_id, settlement_date, period]}, config: {tags: thorough}}

  - name: int_run_quarter_hours
    description: >
      One row per quarter-hour of a run of days whose determinant looks at single intervals, with the power of all the
      meter point's meters together.
    data_tests:
      - grain: {arguments: {columns: [run_id, local_date, quarter_hour]}, config: {tags: thorough}}

  - name: int_run_reads
    description: >
      One row per run of days and register of a live read that counts in it. Rows do not name the register, and so have
      no key, but each run belongs to one pricing.
    data_tests:
      - one_value: {arguments: {columns: [run_id], of: pricing_id}, config: {tags: thorough}}

  - name: int_runs_estimated
    description: >
      One row per run of days in an estimate on which a period meter has no read yet, with the kWh that its usage
      factors give those days.
    data_tests:
      - grain: {arguments: {columns: [run_id]}, config: {tags: thorough}}

  - name: int_runs_from_intervals
    description: >
      One row per run of days at an interval meter point, with the energy in its timeslot and the days on which an
      interval is missing.
    data_tests:
      - grain: {arguments: {columns: [run_id]}, config: {tags: thorough}}

  - name: int_runs_from_reads
    description: >
      One row per run of days that live reads cover, with its share of their consumption and the days covered.
    data_tests:
      - grain: {arguments: {columns: [run_id]}, config: {tags: thorough}}

  - name: int_runs_metered
    description: >
      One row per run of days whose determinant needs meter data, with its energy from intervals or else reads, and the
      supplied days that lack data.
    data_tests:
      - grain: {arguments: {columns: [run_id]}, config: {tags: thorough}}
