models:
  - name: int_exchange_days
    description: >
      One row per register on the day of an interval meter exchange, as it was known from `known_from` to `known_to`. It
      says which quarter-hours the old and new meters cover between them.
    data_tests:
      - grain: {arguments: {columns: [mprn, exchange_date, register, known_from]}, config: {tags: thorough}}

  - name: int_exchange_days_touched
    description: >
      One row per meter point whose meter exchanges changed, or whose interval data changed on the day of one.
    data_tests:
      - grain: {arguments: {columns: [mprn]}, config: {tags: thorough}}

  - name: int_interval_channels_checked
    description: One row per channel of interval data in this build's slice, with the first check that it fails.
    data_tests:
      - grain: {arguments: {columns: [file_id, channel_number]}, config: {tags: thorough}}

  - name: int_interval_channels_ranked
    description: >
      One row per accepted channel in this build's slice, ranked by market timestamp among the versions of its meter,
      register and day.
    data_tests:
      - grain: {arguments: {columns: [file_id, channel_number]}, config: {tags: thorough}}

  - name: int_interval_days
    description: One row per meter, register and day, with the interval values that count now.
    data_tests:
      - grain: {arguments: {columns: [mprn, serial_number, register, read_date]}, config: {tags: thorough}}

  - name: int_interval_days_touched
    description: >
      One row per meter point and day whose interval data this build checks again, because it is new or its static data
      or recipient changed.
    data_tests:
      - grain: {arguments: {columns: [mprn, read_date]}, config: {tags: thorough}}

  - name: int_interval_exceptions
    description: >
      One row per interval message that is an exception, under the first check that any of its channels fails.
    data_tests:
      - grain: {arguments: {columns: [file_id, message_number]}, config: {tags: thorough}}

  - name: int_interval_versions
    description: >
      One row per version of a meter's register on a day, with the days on which it was what we knew. The version whose
      `known_to` is open counts now.
    data_tests:
      - grain: {arguments: {columns: [mprn, serial_number, register, read_date, known_from]}, config: {tags: thorough}}

  - name: int_meters_exchanged
    description: >
      One row per interval meter and register on the day of an exchange, which is an old meter's last day and a new
      one's first.
    data_tests:
      - grain: {arguments: {columns: [mprn, exchange_date, register, serial_number]}, config: {tags: thorough}}
