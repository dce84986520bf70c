models:
  - name: int_meter_events
    description: >
      One row per statement that a meter is there, or is gone, from a day, at a meter point that messages keep. It
      covers this build's slice.
    data_tests:
      - grain:
          arguments: {columns: [mprn, serial_number, from_date, is_installed, message_id, line_number]}
          config: {tags: thorough}

  - name: int_meter_points
    description: >
      One row per meter point and run of days with the same static data, from a meter points file or from messages. Rows
      that are not supplied fill the gaps, so any day of a known MPRN matches exactly one row.
    data_tests:
      - grain: {arguments: {columns: [mprn, from_date]}, config: {tags: thorough}}

  - name: int_meter_points_kept
    description: >
      One row per meter point that messages keep and run of days on which none of its columns changes. It covers this
      build's slice, and has no rows after a loss.
    data_tests:
      - grain: {arguments: {columns: [mprn, from_date]}, config: {tags: thorough}}

  - name: int_meter_points_touched
    description: >
      One row per meter point whose history this build works out again, because a new file names it or its supplier unit
      or recipient changed.
    data_tests:
      - grain: {arguments: {columns: [mprn]}, config: {tags: thorough}}

  - name: int_meter_points_typed
    description: >
      One row per meter point and run of days as meter points files give it, after later files have corrected earlier
      ones. It covers this build's slice.
    data_tests:
      - grain: {arguments: {columns: [mprn, from_date]}, config: {tags: thorough}}

  - name: int_meters
    description: >
      One row per meter and run of days on which it is installed with the same metering and registers, from a meters
      file or from messages.
    data_tests:
      - grain: {arguments: {columns: [mprn, serial_number, from_date]}, config: {tags: thorough}}

  - name: int_meters_stated
    description: >
      One row per meter that an accepted message installs, retains or removes, at the meter points in this build's slice
      that messages keep.
    data_tests:
      - grain: {arguments: {columns: [message_id, serial_number, is_removed, line_number]}, config: {tags: thorough}}

  - name: int_meters_touched
    description: One row per meter point whose meters this build works out again.
    data_tests:
      - grain: {arguments: {columns: [mprn]}, config: {tags: thorough}}

  - name: int_meters_typed
    description: >
      One row per meter and run of days as meters files give it, after later files have corrected earlier ones. It
      covers this build's slice.
    data_tests:
      - grain: {arguments: {columns: [mprn, serial_number, from_date]}, config: {tags: thorough}}

  - name: int_portfolio_days_kept
    description: >
      One row per meter point that messages keep, with the days on which they, and not a reference file, decide its
      static data and its meters.
    data_tests:
      - grain: {arguments: {columns: [mprn]}, config: {tags: thorough}}

  - name: int_portfolio_messages
    description: >
      One row per message that states something of a meter point, with its status. Only an accepted one changes the
      portfolio.
    data_tests:
      - grain: {arguments: {columns: [message_id]}, config: {tags: thorough}}

  - name: int_portfolio_messages_checked
    description: >
      One row per registration, loss, cancellation or change in this build's slice, with the first check that it fails
      without regard to other messages.
    data_tests:
      - grain: {arguments: {columns: [message_id]}, config: {tags: thorough}}

  - name: int_portfolio_reads
    description: >
      One row per read in this build's slice that also states something of its meter point, such as a tariff, a meter or
      the end of supply.
    data_tests:
      - grain: {arguments: {columns: [message_id]}, config: {tags: thorough}}

  - name: int_portfolio_values
    description: >
      One row per meter point, column of static data and run of days with one value, as messages and opening positions
      state it. The value that took effect last wins.
    data_tests:
      - grain: {arguments: {columns: [mprn, column_name, from_date]}, config: {tags: thorough}}

  - name: int_portfolio_values_kept
    description: >
      One row per meter point, column of static data and run of days with one value, cut to the days on which messages
      keep the meter point.
    data_tests:
      - grain: {arguments: {columns: [mprn, column_name, from_date]}, config: {tags: thorough}}

  - name: int_static_data_changed
    description: >
      One row per meter point whose static data or meters changed in this build, so that its messages and bills are
      checked again. A full build needs none.
    data_tests:
      - grain: {arguments: {columns: [mprn]}, config: {tags: thorough}}
