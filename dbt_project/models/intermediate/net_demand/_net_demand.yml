models:
  - name: int_demand_changes
    description: >
      One row per day, statement and group of like meter points whose totals this build changes, with the amounts to
      add.
    data_tests:
      - grain:
          arguments:
            columns: [settlement_date, statement, supplier_unit, metering, load_profile, loss_factor_code, timeslot]
          config: {tags: thorough}

  - name: int_demand_runs
    description: >
      One row per thing that a supplied meter point adds to its group over a run of days: a timeslot's usage factor, or
      a count of the data that a complete day needs. The counts have no timeslot, and repeat because they are added up.
    data_tests:
      - grain:
          arguments: {columns: [mprn, timeslot, from_date, known_from]}
          config: {tags: thorough, where: "timeslot <> ''"}

  - name: int_demand_runs_touched
    description: One row per meter point whose static data, usage factors or meter exchange days changed.
    data_tests:
      - grain: {arguments: {columns: [mprn]}, config: {tags: thorough}}

  - name: int_demand_totals
    description: >
      One row per day, statement and group of like meter points, with the sum of the usage factors that the statement
      could have known. It is a running total, to which each build adds its changes.
    data_tests:
      - grain:
          arguments:
            columns: [settlement_date, statement, supplier_unit, metering, load_profile, loss_factor_code, timeslot]
          config: {tags: thorough}

  - name: int_demand_totals_touched
    description: One row per day and statement whose totals of usage factors this build changes.
    data_tests:
      - grain: {arguments: {columns: [settlement_date, statement]}, config: {tags: thorough}}

  - name: int_factor_checks_touched
    description: >
      One row per meter point whose usage factors this build checks again, because its reads changed, or a load profile
      or time band that they rest on.
    data_tests:
      - grain: {arguments: {columns: [mprn]}, config: {tags: thorough}}

  - name: int_factor_day_shares
    description: >
      One row per load profile, timeslot and day that this build's checks of usage factors need, with the day's share of
      the year before losses. A day whose share is unknown has no row.
    data_tests:
      - grain: {arguments: {columns: [jurisdiction, load_profile, timeslot, local_date]}, config: {tags: thorough}}

  - name: int_factor_reads
    description: >
      One row per live read, timeslot and run of days with one meter point row, where the read states an actual usage
      factor for just its own days. The factor can then be checked against the consumption.
    data_tests:
      - grain: {arguments: {columns: [message_id, timeslot, from_date]}, config: {tags: thorough}}

  - name: int_factor_reads_selected
    description: One row per read, timeslot and run of days whose usage factor this build checks.
    data_tests:
      - grain: {arguments: {columns: [message_id, timeslot, from_date]}, config: {tags: thorough}}

  - name: int_internal_statuses
    description: >
      One row per supplier unit, statement and day in this build's slice, saying whether every supplied meter point has
      the data that our own net demand needs.
    data_tests:
      - grain: {arguments: {columns: [supplier_unit, statement, settlement_date]}, config: {tags: thorough}}

  - name: int_interval_totals
    description: >
      One row per interval of a day, group of like meters and stretch of time in which it was what we knew, with the
      group's total import or export power. It is a running total, to which each build adds its changes.
    data_tests:
      - grain:
          arguments:
            columns: [settlement_date, supplier_unit, loss_factor_code, generator_id, register, interval_minutes,
              known_from, known_to, interval_number]
          config: {tags: thorough}

  - name: int_interval_totals_touched
    description: One row per day on which any meter point's interval data changed.
    data_tests:
      - grain: {arguments: {columns: [settlement_date]}, config: {tags: thorough}}

  - name: int_metered_quarter_hours
    description: >
      One row per supplier unit, statement and quarter-hour in this build's slice, for interval demand and for each
      generator, in MWh after losses. Generation is negative.
    data_tests:
      - grain:
          arguments: {columns: [supplier_unit, statement, settlement_date, part, generator_id, quarter_hour]}
          config: {tags: thorough}

  - name: int_net_demand
    description: >
      One row per supplier unit, statement and half-hour, with our net demand, the meter operator's and the market's
      side by side.
    data_tests:
      - grain: {arguments: {columns: [supplier_unit, statement, settlement_date, period]}, config: {tags: thorough}}

  - name: int_net_demand_days_touched
    description: One row per day whose net demand may have moved at any statement.
    data_tests:
      - grain: {arguments: {columns: [settlement_date]}, config: {tags: thorough}}

  - name: int_net_demand_losses
    description: >
      One row per loss factor code and day whose net demand this build works out, with an array of each quarter-hour's
      factor.
    data_tests:
      - grain: {arguments: {columns: [jurisdiction, loss_factor_code, local_date]}, config: {tags: thorough}}

  - name: int_net_demand_touched
    description: One row per day and statement whose net demand may have moved.
    data_tests:
      - grain: {arguments: {columns: [settlement_date, statement]}, config: {tags: thorough}}

  - name: int_operator_days_touched
    description: One row per day whose aggregated messages are new, or whose supplier unit or statements changed.
    data_tests:
      - grain: {arguments: {columns: [settlement_date]}, config: {tags: thorough}}

  - name: int_operator_messages
    description: >
      One row per series of values in the aggregated message that counts for a supplier unit, day, statement and type.
      Messages with an exception wait here too, in all their versions.
    data_tests:
      - grain:
          arguments:
            columns: [supplier_unit, settlement_date, statement, message_type, generator_id, line_number, load_profile,
              loss_factor_code, tariff, is_detail]
          config: {tags: thorough, where: "exception is null"}

  - name: int_operator_quarter_hours
    description: >
      One row per quarter-hour of each series in the meter operator's messages, for each statement in this build's
      slice, in MWh with demand positive. Rows have no key, since the series of one part add up, but a part's whole day
      comes from one statement.
    data_tests:
      - one_value:
          arguments: {columns: [supplier_unit, statement, settlement_date, part], of: source_statement}
          config: {tags: thorough}

  - name: int_profile_shares
    description: >
      One row per load profile, loss factor code, timeslot and half-hour in this build's slice, with the MWh after
      losses that each kWh of usage factor gives.
    data_tests:
      - grain:
          arguments: {columns: [settlement_date, jurisdiction, load_profile, loss_factor_code, timeslot, period]}
          config: {tags: thorough}

  - name: int_profile_years
    description: >
      One row per load profile, timeslot and calendar year, with the sum of its coefficients. A year that lacks a day
      has no row.
    data_tests:
      - grain: {arguments: {columns: [jurisdiction, load_profile, timeslot, profile_year]}, config: {tags: thorough}}

  - name: int_profile_years_needed
    description: >
      One row per load profile, timeslot and calendar year that has demand, for the timeslots that are less than the
      whole day.
    data_tests:
      - grain: {arguments: {columns: [jurisdiction, load_profile, timeslot, profile_year]}, config: {tags: thorough}}

  - name: int_profile_years_touched
    description: One row per load profile, timeslot and calendar year that this build adds up again or drops.
    data_tests:
      - grain: {arguments: {columns: [jurisdiction, load_profile, timeslot, profile_year]}, config: {tags: thorough}}

  - name: int_profiled_half_hours
    description: >
      One row per supplier unit, statement, load profile and half-hour in this build's slice, with the demand of its
      period meters in MWh after losses.
    data_tests:
      - grain:
          arguments: {columns: [supplier_unit, statement, settlement_date, load_profile, period]}
          config: {tags: thorough}

  - name: int_statements
    description: >
      One row per day and statement: one for each settlement run in the calendar, and `latest`. A statement knows the
      messages stamped up to the end of `known_on`.
    data_tests:
      - grain: {arguments: {columns: [settlement_date, statement]}, config: {tags: thorough}}

  - name: int_statements_selected
    description: One row per day and statement whose net demand this build works out.
    data_tests:
      - grain: {arguments: {columns: [settlement_date, statement]}, config: {tags: thorough}}

  - name: int_lacking_days_touched
    description: >
      One row per day and statement whose lacking meter points, or the estimates of them, may have changed.
    data_tests:
      - grain:
          arguments: {columns: [settlement_date, statement]}
          config: {tags: thorough}

  - name: int_lacking_days
    description: >
      One row per supplier unit, day and billed statement in this build's slice, with the number of its meter points
      that lack a usage factor and of its meters that lack intervals.
    data_tests:
      - grain:
          arguments: {columns: [supplier_unit, statement, settlement_date]}
          config: {tags: thorough}

  - name: int_lacking_usage_factors
    description: >
      One row per meter point, day and billed statement in this build's slice that has no usage factor, with an estimate
      of each half-hour.
    data_tests:
      - grain:
          arguments: {columns: [statement, settlement_date, mprn]}
          config: {tags: thorough}

  - name: int_lacking_intervals
    description: >
      One row per meter point, direction, day and billed statement in this build's slice that lacks intervals, with an
      estimate of each half-hour.
    data_tests:
      - grain:
          arguments: {columns: [statement, settlement_date, mprn, lacks]}
          config: {tags: thorough}

  - name: int_lacking_points
    description: >
      One row per meter point, thing that it lacks, day and billed statement in this build's slice, with its estimate in
      loss-adjusted MWh.
    data_tests:
      - grain:
          arguments: {columns: [statement, settlement_date, mprn, lacks]}
          config: {tags: thorough}

  - name: int_net_demand_bounds
    description: >
      One row per supplier unit, billed statement and half-hour of a day on which meter points lack data, with the least
      and the most that our net demand can be.
    data_tests:
      - grain:
          arguments: {columns: [supplier_unit, statement, settlement_date, period]}
          config: {tags: thorough}
