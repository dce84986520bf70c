models:
  - name: stg_messages__aggregates
    description: >
      One row per series of a day's interval values from the meter operator: an aggregated message's total, one part of
      its breakdown, or a row of the North's CSV. Several can share a line of an XML file.
    data_tests:
      - grain:
          arguments:
            columns: [file_id, line_number, message_number, generator_id, load_profile, loss_factor_code, tariff,
              is_detail]
          config: {tags: thorough}

  - name: stg_messages__headers
    description: >
      One row per file of market messages that counts in this build, with its type, recipient and market timestamp. A
      point-in-time build leaves out those stamped after its moment.
    data_tests:
      - grain: {arguments: {columns: [file_id]}, config: {tags: thorough}}

  - name: stg_messages__interval_channels
    description: >
      One row per channel of interval data as it was sent: one meter's register on one day, as an array of mean watts.
      Join `stg_messages__headers` to keep only the files that count.
    data_tests:
      - grain: {arguments: {columns: [file_id, channel_number]}, config: {tags: thorough}}

  - name: stg_messages__portfolio
    description: One row per message that registers, loses or changes a meter point, or that cancels such a message.
    data_tests:
      - grain: {arguments: {columns: [file_id, message_number]}, config: {tags: thorough}}

  - name: stg_messages__portfolio_meters
    description: One row per meter that a message lists as new, retained or removed.
    data_tests:
      - grain:
          arguments: {columns: [file_id, message_number, line_number, serial_number, change]}
          config: {tags: thorough}

  - name: stg_messages__read_registers
    description: One row per register in a read message, with its reading and the consumption since the read before.
    data_tests:
      - grain: {arguments: {columns: [file_id, message_number, register_number]}, config: {tags: thorough}}

  - name: stg_messages__reads
    description: One row per message that gives or withdraws a meter point's read.
    data_tests:
      - grain: {arguments: {columns: [file_id, message_number]}, config: {tags: thorough}}

  - name: stg_messages__usage_factors
    description: >
      One row per timeslot and effective date for which a read message states a usage factor (a year's kWh), actual or
      estimated or both.
    data_tests:
      - grain:
          arguments: {columns: [file_id, message_number, line_number, timeslot, effective_date]}
          config: {tags: thorough}
