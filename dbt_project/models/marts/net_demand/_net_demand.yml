models:
  - name: net_demand
    description: One row per supplier unit, statement, day and half-hour, with the three versions of its net demand.
    data_tests:
      - grain: {arguments: {columns: [supplier_unit, statement, settlement_date, period]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: supplier_unit, data_type: text, description: '{{ doc("supplier_unit") }}'}
      - {name: statement, data_type: text, description: '{{ doc("statement") }}'}
      - {name: settlement_date, data_type: date, description: '{{ doc("settlement_date") }}'}
      - {name: period, data_type: integer, description: '{{ doc("period") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: internal_profiled_mwh, data_type: numeric, description: '{{ doc("internal_profiled_mwh") }}'}
      - {name: internal_interval_mwh, data_type: numeric, description: '{{ doc("internal_interval_mwh") }}'}
      - {name: internal_generation_mwh, data_type: numeric, description: '{{ doc("internal_generation_mwh") }}'}
      - {name: internal_mwh, data_type: numeric, description: '{{ doc("internal_mwh") }}'}
      - {name: operator_profiled_mwh, data_type: numeric, description: '{{ doc("operator_profiled_mwh") }}'}
      - {name: operator_interval_mwh, data_type: numeric, description: '{{ doc("operator_interval_mwh") }}'}
      - {name: operator_generation_mwh, data_type: numeric, description: '{{ doc("operator_generation_mwh") }}'}
      - {name: operator_mwh, data_type: numeric, description: '{{ doc("operator_mwh") }}'}
      - {name: statement_mwh, data_type: numeric, description: '{{ doc("statement_mwh") }}'}
      - {name: internal_status, data_type: text, description: '{{ doc("internal_status") }}'}
      - {name: operator_statement, data_type: text, description: '{{ doc("operator_statement") }}'}
      - {name: market_statement, data_type: text, description: '{{ doc("market_statement") }}'}
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}
      - {name: lacking_count, data_type: bigint, description: '{{ doc("lacking_count") }}'}
      - {name: is_profiled_complete, data_type: boolean, description: '{{ doc("is_profiled_complete") }}'}
      - {name: has_meter_points, data_type: boolean, description: "Whether the unit supplies any meter point that day. If not, our 0 is no check of a bill."}
      - {name: is_all_interval, data_type: boolean, description: "Whether it supplies some, and all of them are interval-metered."}
      - {name: has_profiles_and_losses, data_type: boolean, description: "Whether all the meter data that we have has its load profile and loss factor."}

  - name: lacking_meter_points
    description: >
      One row per meter point and direction that lacks data on a day, for each statement that the SEM has billed for its
      supplier unit. A unit's day on which more than 50,000 lack data is left out.
    data_tests:
      - grain: {arguments: {columns: [supplier_unit, statement, settlement_date, mprn, lacks]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: supplier_unit, data_type: text, description: '{{ doc("supplier_unit") }}'}
      - {name: statement, data_type: text, description: '{{ doc("statement") }}'}
      - {name: settlement_date, data_type: date, description: '{{ doc("settlement_date") }}'}
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: lacks, data_type: text, description: "What the statement could not have known: usage_factor, import_intervals or export_intervals."}
      - {name: basis, data_type: text, description: "What the estimate rests on: last_usage_factor, mean_usage_factor, last_week, same_day or mic. Null without one."}
      - {name: estimated_mwh, data_type: numeric, description: "The estimate of its whole day, with losses. Null if there is nothing to judge by, or no loss factor."}
      - {name: unit_lacking_share, data_type: numeric, description: "The share of the unit's day that all its lacking meter points make up."}
      - {name: has_bounds, data_type: boolean, description: "Whether the unit's amounts that day are held against bounds. If not, they have no figure of ours."}

  - name: net_demand_variances
    description: One row per supplier unit, statement, day and half-hour. Ours is compared only when it is complete.
    config: {contract: {enforced: true}}
    columns:
      - {name: supplier_unit, data_type: text, description: '{{ doc("supplier_unit") }}'}
      - {name: statement, data_type: text, description: '{{ doc("statement") }}'}
      - {name: settlement_date, data_type: date, description: '{{ doc("settlement_date") }}'}
      - {name: period, data_type: integer, description: '{{ doc("period") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: internal_status, data_type: text, description: '{{ doc("internal_status") }}'}
      - {name: profiled_variance_mwh, data_type: numeric, description: '{{ doc("profiled_variance_mwh") }}'}
      - {name: profiled_variance_percent, data_type: numeric, description: '{{ doc("profiled_variance_percent") }}'}
      - {name: interval_variance_mwh, data_type: numeric, description: '{{ doc("interval_variance_mwh") }}'}
      - {name: interval_variance_percent, data_type: numeric, description: '{{ doc("interval_variance_percent") }}'}
      - {name: generation_variance_mwh, data_type: numeric, description: '{{ doc("generation_variance_mwh") }}'}
      - {name: generation_variance_percent, data_type: numeric, description: '{{ doc("generation_variance_percent") }}'}
      - {name: net_variance_mwh, data_type: numeric, description: '{{ doc("net_variance_mwh") }}'}
      - {name: net_variance_percent, data_type: numeric, description: '{{ doc("net_variance_percent") }}'}
      - {name: operator_parts_variance_mwh, data_type: numeric, description: '{{ doc("operator_parts_variance_mwh") }}'}
      - {name: operator_parts_variance_percent, data_type: numeric, description: '{{ doc("operator_parts_variance_percent") }}'}
      - {name: operator_parts_mwh, data_type: numeric, description: '{{ doc("operator_parts_mwh") }}'}

  - name: profiled_demand
    description: One row per supplier unit, statement, day, half-hour and load profile.
    config: {contract: {enforced: true}}
    columns:
      - {name: supplier_unit, data_type: text, description: '{{ doc("supplier_unit") }}'}
      - {name: statement, data_type: text, description: '{{ doc("statement") }}'}
      - {name: settlement_date, data_type: date, description: '{{ doc("settlement_date") }}'}
      - {name: period, data_type: integer, description: '{{ doc("period") }}'}
      - {name: load_profile, data_type: text, description: '{{ doc("load_profile") }}'}
      - {name: internal_mwh, data_type: numeric, description: '{{ doc("internal_mwh") }}'}
      - {name: operator_mwh, data_type: numeric, description: '{{ doc("operator_mwh") }}'}
      - {name: is_profiled_complete, data_type: boolean, description: '{{ doc("is_profiled_complete") }}'}
      - {name: variance_mwh, data_type: numeric, description: '{{ doc("variance_mwh") }}'}
      - {name: variance_percent, data_type: numeric, description: "variance_mwh as a percentage of the operator's figure."}

  - name: generation_variances
    description: One row per statement and, in ROI, generator and quarter-hour or, in NI, supplier unit and half-hour.
    config: {contract: {enforced: true}}
    columns:
      - {name: supplier_unit, data_type: text, description: '{{ doc("supplier_unit") }}'}
      - {name: statement, data_type: text, description: '{{ doc("statement") }}'}
      - {name: settlement_date, data_type: date, description: '{{ doc("settlement_date") }}'}
      - {name: generator_id, data_type: text, description: '{{ doc("generator_id") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_minutes, data_type: integer, description: '{{ doc("interval_minutes") }}'}
      - {name: internal_mwh, data_type: numeric, description: '{{ doc("internal_mwh") }}'}
      - {name: operator_mwh, data_type: numeric, description: '{{ doc("operator_mwh") }}'}
      - {name: variance_mwh, data_type: numeric, description: '{{ doc("variance_mwh") }}'}
      - {name: variance_percent, data_type: numeric, description: "variance_mwh as a percentage of the operator's figure."}

  - name: net_demand_movements
    description: One row per day, statement, meter point and part that moved since the statement before.
    config: {contract: {enforced: true}}
    columns:
      - {name: supplier_unit, data_type: text, description: '{{ doc("supplier_unit") }}'}
      - {name: settlement_date, data_type: date, description: '{{ doc("settlement_date") }}'}
      - {name: previous_statement, data_type: text, description: '{{ doc("previous_statement") }}'}
      - {name: statement, data_type: text, description: '{{ doc("statement") }}'}
      - {name: size_rank, data_type: bigint, description: '{{ doc("size_rank") }}'}
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: part, data_type: text, description: '{{ doc("part") }}'}
      - {name: movement_mwh, data_type: numeric, description: '{{ doc("movement_mwh") }}'}
      - {name: messages_added, data_type: text, description: '{{ doc("messages_added") }}'}
      - {name: messages_dropped, data_type: text, description: '{{ doc("messages_dropped") }}'}

  - name: operator_aggregates
    description: One row per value of an aggregated message that counts.
    config: {contract: {enforced: true}}
    columns:
      - {name: supplier_unit, data_type: text, description: '{{ doc("supplier_unit") }}'}
      - {name: statement, data_type: text, description: '{{ doc("statement") }}'}
      - {name: settlement_date, data_type: date, description: '{{ doc("settlement_date") }}'}
      - {name: message_type, data_type: text, description: '{{ doc("message_type") }}'}
      - {name: generator_id, data_type: text, description: '{{ doc("generator_id") }}'}
      - {name: load_profile, data_type: text, description: '{{ doc("load_profile") }}'}
      - {name: loss_factor_code, data_type: text, description: '{{ doc("loss_factor_code") }}'}
      - {name: tariff, data_type: text, description: '{{ doc("tariff") }}'}
      - {name: is_detail, data_type: boolean, description: '{{ doc("is_detail") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: interval_minutes, data_type: integer, description: '{{ doc("interval_minutes") }}'}
      - {name: sent_value, data_type: numeric, description: '{{ doc("sent_value") }}'}
      - {name: operator_mwh, data_type: numeric, description: '{{ doc("operator_mwh") }}'}
      - {name: market_timestamp, data_type: timestamptz, description: '{{ doc("market_timestamp") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}

  - name: aggregate_exceptions
    description: One row per aggregated message that cannot be placed yet. It clears when the reference data comes.
    config: {contract: {enforced: true}}
    columns:
      - {name: supplier_unit, data_type: text, description: '{{ doc("supplier_unit") }}'}
      - {name: settlement_date, data_type: date, description: '{{ doc("settlement_date") }}'}
      - {name: message_type, data_type: text, description: '{{ doc("message_type") }}'}
      - {name: exception, data_type: text, description: '{{ doc("exception") }}'}
      - {name: detail, data_type: text, description: '{{ doc("detail") }}'}
      - {name: run, data_type: text, description: '{{ doc("run") }}'}
      - {name: generator_id, data_type: text, description: '{{ doc("generator_id") }}'}
      - {name: market_timestamp, data_type: timestamptz, description: '{{ doc("market_timestamp") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}

  - name: generator_mapping_faults
    description: One row per generator, MPRN and fault, over all history.
    config: {contract: {enforced: true}}
    columns:
      - {name: generator_id, data_type: text, description: '{{ doc("generator_id") }}'}
      - {name: mprn, data_type: text, description: '{{ doc("mprn") }}'}
      - {name: fault, data_type: text, description: '{{ doc("fault") }}'}

  - name: statements
    description: One row per day and statement.
    config: {contract: {enforced: true}}
    columns:
      - {name: settlement_date, data_type: date, description: '{{ doc("settlement_date") }}'}
      - {name: statement, data_type: text, description: '{{ doc("statement") }}'}
      - {name: run, data_type: text, description: '{{ doc("run") }}'}
      - {name: published_on, data_type: date, description: '{{ doc("published_on") }}'}
      - {name: previous_statement, data_type: text, description: '{{ doc("previous_statement") }}'}
      - {name: previous_published_on, data_type: date, description: '{{ doc("previous_published_on") }}'}
      - {name: statement_rank, data_type: integer, description: '{{ doc("statement_rank") }}'}

  - name: daily_loss_factors
    description: One row per day and loss factor code.
    config: {contract: {enforced: true}}
    columns:
      - {name: settlement_date, data_type: date, description: '{{ doc("settlement_date") }}'}
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}
      - {name: loss_factor_code, data_type: text, description: '{{ doc("loss_factor_code") }}'}
      - {name: factors, data_type: "numeric[]", description: '{{ doc("factors") }}'}

  - name: daily_profile_shares
    description: One row per day, load profile, timeslot and loss factor code that has a usage factor.
    config: {contract: {enforced: true}}
    columns:
      - {name: settlement_date, data_type: date, description: '{{ doc("settlement_date") }}'}
      - {name: jurisdiction, data_type: text, description: '{{ doc("jurisdiction") }}'}
      - {name: load_profile, data_type: text, description: '{{ doc("load_profile") }}'}
      - {name: timeslot, data_type: text, description: '{{ doc("timeslot") }}'}
      - {name: loss_factor_code, data_type: text, description: '{{ doc("loss_factor_code") }}'}
      - {name: mwh_per_kwh, data_type: numeric, description: '{{ doc("mwh_per_kwh") }}'}
