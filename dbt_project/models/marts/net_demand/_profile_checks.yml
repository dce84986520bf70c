models:
  - name: usage_factor_checks
    description: >
      One row per live read and timeslot whose actual usage factor starts on the read's first day, with the share of
      the year that the operator gave those days and the share that we give them.
    data_tests:
      - grain: {arguments: {columns: [message_id, timeslot]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}
      - {name: load_profile, data_type: text, description: "The meter point's profile on the read's last day. Our share takes each day's own."}
      - {name: timeslot, data_type: text, description: '{{ doc("timeslot") }}'}
      - {name: period_start, data_type: date, description: "The usage factor's first day. After an opening read (320) it may be the read's second."}
      - {name: period_end, data_type: date, description: "The read's date."}
      - {name: consumption, data_type: numeric, description: "The kWh of all the message's import registers in the timeslot."}
      - {name: usage_factor, data_type: numeric, description: "The actual usage factor that the message states, in kWh a year. Overrides play no part."}
      - {name: operator_share, data_type: numeric, description: "consumption over usage_factor. Null when the factor is 0."}
      - {name: internal_share, data_type: numeric, description: "The share of the year that net demand gives those days, before losses. Null unless every day's is known."}
      - {name: share_difference, data_type: numeric, description: "internal_share less operator_share."}
      - {name: difference_percent, data_type: numeric, description: "share_difference as a percentage of operator_share. Null when that is 0."}
      - {name: message_type, data_type: text, description: '{{ doc("message_type") }}'}
      - {name: networks_reference, data_type: text, description: '{{ doc("networks_reference") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}
      - {name: message_id, data_type: uuid, description: '{{ doc("message_id") }}'}

  - name: profile_checks
    description: One row per load profile and timeslot in usage_factor_checks, saying whether our shares are the operator's.
    config: {contract: {enforced: true}}
    columns:
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}
      - {name: load_profile, data_type: text, description: '{{ doc("load_profile") }}'}
      - {name: timeslot, data_type: text, description: '{{ doc("timeslot") }}'}
      - {name: read_count, data_type: bigint, description: "The rows in usage_factor_checks."}
      - {name: checked_read_count, data_type: bigint, description: "Those of them that have a difference_percent."}
      - {name: median_difference_percent, data_type: numeric, description: "Their median. It is positive where we give the days more than the operator does."}
      - {name: verdict, data_type: text, description: "`differs` when the median is more than 1% out, `unchecked` when there is none, and otherwise `agrees`."}
