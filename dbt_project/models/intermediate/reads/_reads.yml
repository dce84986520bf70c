models:
  - name: int_exceptions_touched
    description: >
      One row per meter point whose message exceptions changed, or about whose exceptions someone has just decided.
    data_tests:
      - grain: {arguments: {columns: [mprn]}, config: {tags: thorough}}

  - name: int_opening_dates_lapsed
    description: >
      One row per read in this build's slice that follows an opening read (320) which is not live, with the day that it
      therefore does not cover.
    data_tests:
      - grain: {arguments: {columns: [message_id]}, config: {tags: thorough}}

  - name: int_read_faults
    description: >
      One row per thing that may be wrong with a read message in this build's slice. A wrong code is repeated for each
      register that has it, so only the faults that name their days are unique.
    data_tests:
      - grain:
          arguments: {columns: [message_id, exception, found, expected]}
          config: {tags: thorough, where: "wrong_days is not null"}

  - name: int_read_messages
    description: >
      One row per read or withdrawal, with its status (live, superseded, withdrawn or exception) and the days on which
      it was what we knew.
    data_tests:
      - grain: {arguments: {columns: [message_id]}, config: {tags: thorough}}

  - name: int_read_messages_accepted
    description: One row per read or withdrawal in this build's slice that has no exception.
    data_tests:
      - grain: {arguments: {columns: [message_id]}, config: {tags: thorough}}

  - name: int_read_messages_selected
    description: One row per read or withdrawal of the meter points in this build's slice, before any check.
    data_tests:
      - grain: {arguments: {columns: [message_id]}, config: {tags: thorough}}

  - name: int_read_messages_sent
    description: One row per read or withdrawal in the files that count, with its header, participant and jurisdiction.
    data_tests:
      - grain: {arguments: {columns: [message_id]}, config: {tags: thorough}}

  - name: int_read_meter_faults
    description: >
      One row per way in which a meter in a read message disagrees with the meters that we know. It covers this build's
      slice.
    data_tests:
      - grain: {arguments: {columns: [message_id, exception, found, expected]}, config: {tags: thorough}}

  - name: int_read_meter_point_faults
    description: >
      One row per read message in this build's slice and check of its recipient or meter point that it fails, with the
      days that are wrong.
    data_tests:
      - grain: {arguments: {columns: [message_id, exception]}, config: {tags: thorough}}

  - name: int_read_meters_covered
    description: >
      One row per meter in a read message of this build's slice, with the first day on which to check the meter and the
      message.
    data_tests:
      - grain: {arguments: {columns: [message_id, serial_number]}, config: {tags: thorough}}

  - name: int_read_registers_selected
    description: One row per register of a read in this build's slice, with the first day that its consumption covers.
    data_tests:
      - grain: {arguments: {columns: [message_id, register_number]}, config: {tags: thorough}}

  - name: int_read_spans
    description: >
      One row per live import register of a read and run of days on which no better read covers it. Rows have no key,
      since like registers of one message add up, but a meter's unit and timeslot take their days from one message.
    data_tests:
      - one_value:
          arguments: {columns: [mprn, serial_number, unit, timeslot, from_date], of: message_id}
          config: {tags: thorough}

  - name: int_reads_taken_back
    description: >
      One row per withdrawn or superseded read in this build's slice that had stated something of a meter point which
      messages keep.
    data_tests:
      - grain: {arguments: {columns: [message_id]}, config: {tags: thorough}}

  - name: int_reads_touched
    description: >
      One row per meter point whose reads and usage factors this build works out again, all together, since they
      supersede and withdraw one another.
    data_tests:
      - grain: {arguments: {columns: [mprn]}, config: {tags: thorough}}

  - name: int_register_reads
    description: >
      One row per register of an accepted read in this build's slice, with its consumption and days. A smart meter's
      cumulative reading gives its difference from the reading before.
    data_tests:
      - grain: {arguments: {columns: [message_id, register_number]}, config: {tags: thorough}}

  - name: int_stale_messages
    description: >
      One row per read or interval channel in a new file that arrived after the message which supersedes it. These are
      notes for the process log and have no key, since two channels on one line give the same note.
    data_tests:
      - relationships:
          arguments: {column_name: file_id, to: ref('int_files_added'), field: file_id}
          config: {tags: thorough}

  - name: int_usage_factor_runs
    description: >
      One row per meter point, timeslot and run of days with one usage factor, as it was known from `known_from` to
      `known_to`. An analyst's override beats any message.
    data_tests:
      - grain: {arguments: {columns: [mprn, timeslot, from_date, known_from]}, config: {tags: thorough}}

  - name: int_usage_factors_stated
    description: >
      One row per actual or estimated usage factor that an accepted read in this build's slice states, with the days for
      which it holds. `turn` numbers a timeslot's factors within the message.
    data_tests:
      - grain: {arguments: {columns: [message_id, is_actual, timeslot, turn]}, config: {tags: thorough}}

  - name: int_withdrawals_matched
    description: >
      One row per withdrawal in this build's slice that passes its own checks, with the read that it takes back if it
      names exactly one type.
    data_tests:
      - grain: {arguments: {columns: [message_id]}, config: {tags: thorough}}
