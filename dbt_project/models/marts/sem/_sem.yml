models:
  - name: sem_variances
    description: One row per amount on a SEM statement, which is a supplier unit, component and half-hour.
    data_tests:
      - grain: {arguments: {columns: [supplier_unit, statement, component, settlement_date, period]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: supplier_unit, data_type: text, description: '{{ doc("supplier_unit") }}'}
      - {name: statement, data_type: text, description: '{{ doc("statement") }}'}
      - {name: component, data_type: text, description: '{{ doc("component") }}'}
      - {name: settlement_date, data_type: date, description: '{{ doc("settlement_date") }}'}
      - {name: period, data_type: integer, description: '{{ doc("period") }}'}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: internal_status, data_type: text, description: '{{ doc("internal_status") }}'}
      - {name: statement_amount, data_type: numeric, description: '{{ doc("statement_amount") }}'}
      - {name: pir_amount, data_type: numeric, description: '{{ doc("pir_amount") }}'}
      - {name: pir_difference, data_type: numeric, description: '{{ doc("pir_difference") }}'}
      - {name: pir_percent, data_type: numeric, description: '{{ doc("pir_percent") }}'}
      - {name: pir_mwh, data_type: numeric, description: '{{ doc("pir_mwh") }}'}
      - {name: operator_amount, data_type: numeric, description: '{{ doc("operator_amount") }}'}
      - {name: operator_difference, data_type: numeric, description: '{{ doc("operator_difference") }}'}
      - {name: operator_percent, data_type: numeric, description: '{{ doc("operator_percent") }}'}
      - {name: operator_mwh, data_type: numeric, description: '{{ doc("operator_mwh") }}'}
      - {name: operator_mwh_difference, data_type: numeric, description: '{{ doc("operator_mwh_difference") }}'}
      - {name: operator_mwh_percent, data_type: numeric, description: '{{ doc("operator_mwh_percent") }}'}
      - {name: internal_amount, data_type: numeric, description: '{{ doc("internal_amount") }}'}
      - {name: internal_difference, data_type: numeric, description: '{{ doc("internal_difference") }}'}
      - {name: internal_percent, data_type: numeric, description: '{{ doc("internal_percent") }}'}
      - {name: internal_mwh, data_type: numeric, description: '{{ doc("internal_mwh") }}'}
      - {name: internal_mwh_difference, data_type: numeric, description: '{{ doc("internal_mwh_difference") }}'}
      - {name: internal_mwh_percent, data_type: numeric, description: '{{ doc("internal_mwh_percent") }}'}
      - {name: interval_start, data_type: timestamptz, description: '{{ doc("interval_start") }}'}
      - {name: price, data_type: numeric, description: '{{ doc("price") }}'}
      - {name: position_mwh, data_type: numeric, description: '{{ doc("position_mwh") }}'}
      - {name: participant, data_type: text, description: '{{ doc("participant") }}'}
      - {name: file_name, data_type: text, description: '{{ doc("file_name") }}'}
      - {name: line_number, data_type: integer, description: '{{ doc("line_number") }}'}
      - {name: statement_rank, data_type: integer, description: '{{ doc("statement_rank") }}'}
      - {name: pir_overcharge_amount, data_type: numeric, description: '{{ doc("sem_pir_overcharge_amount") }}'}
      - {name: pir_overcharge_percent, data_type: numeric, description: '{{ doc("sem_pir_overcharge_percent") }}'}
      - {name: operator_overcharge_amount, data_type: numeric, description: '{{ doc("sem_operator_overcharge_amount") }}'}
      - {name: operator_overcharge_percent, data_type: numeric, description: '{{ doc("sem_operator_overcharge_percent") }}'}
      - {name: operator_excess_mwh, data_type: numeric, description: '{{ doc("sem_operator_excess_mwh") }}'}
      - {name: operator_excess_percent, data_type: numeric, description: '{{ doc("sem_operator_excess_percent") }}'}
      - {name: internal_overcharge_amount, data_type: numeric, description: '{{ doc("sem_internal_overcharge_amount") }}'}
      - {name: internal_overcharge_percent, data_type: numeric, description: '{{ doc("sem_internal_overcharge_percent") }}'}
      - {name: internal_excess_mwh, data_type: numeric, description: '{{ doc("sem_internal_excess_mwh") }}'}
      - {name: internal_excess_percent, data_type: numeric, description: '{{ doc("sem_internal_excess_percent") }}'}
      - {name: internal_low_amount, data_type: numeric, description: '{{ doc("sem_internal_low_amount") }}'}
      - {name: internal_high_amount, data_type: numeric, description: '{{ doc("sem_internal_high_amount") }}'}
      - {name: confirmed_amount, data_type: numeric, description: '{{ doc("sem_confirmed_amount") }}'}
      - {name: finding_amount, data_type: numeric, description: '{{ doc("sem_finding_amount") }}'}
      - {name: unconfirmed_amount, data_type: numeric, description: '{{ doc("sem_unconfirmed_amount") }}'}
      - {name: query_amount, data_type: numeric, description: '{{ doc("sem_query_amount") }}'}
      - {name: finding_count, data_type: bigint, description: '{{ doc("sem_finding_count") }}'}
      - {name: is_newest, data_type: boolean, description: '{{ doc("sem_is_newest") }}'}

  - name: sem_daily_variances
    description: One row per supplier unit, statement, component and day. A sum with an unknown part is null.
    config: {contract: {enforced: true}}
    columns:
      - {name: supplier_unit, data_type: text, description: '{{ doc("supplier_unit") }}'}
      - {name: statement, data_type: text, description: '{{ doc("statement") }}'}
      - {name: component, data_type: text, description: '{{ doc("component") }}'}
      - {name: settlement_date, data_type: date, description: '{{ doc("settlement_date") }}'}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: internal_status, data_type: text, description: '{{ doc("internal_status") }}'}
      - {name: statement_amount, data_type: numeric, description: '{{ doc("statement_amount") }}'}
      - {name: pir_amount, data_type: numeric, description: '{{ doc("pir_amount") }}'}
      - {name: pir_difference, data_type: numeric, description: '{{ doc("pir_difference") }}'}
      - {name: pir_percent, data_type: numeric, description: '{{ doc("pir_percent") }}'}
      - {name: pir_mwh, data_type: numeric, description: '{{ doc("pir_mwh") }}'}
      - {name: operator_amount, data_type: numeric, description: '{{ doc("operator_amount") }}'}
      - {name: operator_difference, data_type: numeric, description: '{{ doc("operator_difference") }}'}
      - {name: operator_percent, data_type: numeric, description: '{{ doc("operator_percent") }}'}
      - {name: operator_mwh, data_type: numeric, description: '{{ doc("operator_mwh") }}'}
      - {name: operator_mwh_difference, data_type: numeric, description: '{{ doc("operator_mwh_difference") }}'}
      - {name: operator_mwh_percent, data_type: numeric, description: '{{ doc("operator_mwh_percent") }}'}
      - {name: internal_amount, data_type: numeric, description: '{{ doc("internal_amount") }}'}
      - {name: internal_difference, data_type: numeric, description: '{{ doc("internal_difference") }}'}
      - {name: internal_percent, data_type: numeric, description: '{{ doc("internal_percent") }}'}
      - {name: internal_mwh, data_type: numeric, description: '{{ doc("internal_mwh") }}'}
      - {name: internal_mwh_difference, data_type: numeric, description: '{{ doc("internal_mwh_difference") }}'}
      - {name: internal_mwh_percent, data_type: numeric, description: '{{ doc("internal_mwh_percent") }}'}
      - {name: period_count, data_type: bigint, description: '{{ doc("period_count") }}'}
      - {name: participant, data_type: text, description: '{{ doc("participant") }}'}
      - {name: statement_rank, data_type: integer, description: '{{ doc("statement_rank") }}'}
      - {name: pir_overcharge_amount, data_type: numeric, description: '{{ doc("sem_pir_overcharge_amount") }}'}
      - {name: pir_overcharge_percent, data_type: numeric, description: '{{ doc("sem_pir_overcharge_percent") }}'}
      - {name: operator_overcharge_amount, data_type: numeric, description: '{{ doc("sem_operator_overcharge_amount") }}'}
      - {name: operator_overcharge_percent, data_type: numeric, description: '{{ doc("sem_operator_overcharge_percent") }}'}
      - {name: operator_excess_mwh, data_type: numeric, description: '{{ doc("sem_operator_excess_mwh") }}'}
      - {name: operator_excess_percent, data_type: numeric, description: '{{ doc("sem_operator_excess_percent") }}'}
      - {name: internal_overcharge_amount, data_type: numeric, description: '{{ doc("sem_internal_overcharge_amount") }}'}
      - {name: internal_overcharge_percent, data_type: numeric, description: '{{ doc("sem_internal_overcharge_percent") }}'}
      - {name: internal_excess_mwh, data_type: numeric, description: '{{ doc("sem_internal_excess_mwh") }}'}
      - {name: internal_excess_percent, data_type: numeric, description: '{{ doc("sem_internal_excess_percent") }}'}
      - {name: internal_low_amount, data_type: numeric, description: '{{ doc("sem_internal_low_amount") }}'}
      - {name: internal_high_amount, data_type: numeric, description: '{{ doc("sem_internal_high_amount") }}'}
      - {name: confirmed_amount, data_type: numeric, description: '{{ doc("sem_confirmed_amount") }}'}
      - {name: finding_amount, data_type: numeric, description: '{{ doc("sem_finding_amount") }}'}
      - {name: unconfirmed_amount, data_type: numeric, description: '{{ doc("sem_unconfirmed_amount") }}'}
      - {name: query_amount, data_type: numeric, description: '{{ doc("sem_query_amount") }}'}
      - {name: finding_count, data_type: bigint, description: '{{ doc("sem_finding_count") }}'}
      - {name: is_newest, data_type: boolean, description: '{{ doc("sem_is_newest") }}'}

  - name: sem_invoice_variances
    description: >
      One row per SEM invoice and per period without one, and another for each period under the statement
      best_available. A sum with an unknown part is null.
    config: {contract: {enforced: true}}
    columns:
      - {name: invoice_number, data_type: text, description: '{{ doc("invoice_number") }}'}
      - {name: participant, data_type: text, description: '{{ doc("participant") }}'}
      - {name: statement, data_type: text, description: '{{ doc("statement") }}'}
      - {name: component, data_type: text, description: '{{ doc("component") }}'}
      - {name: period_start, data_type: date, description: '{{ doc("period_start") }}'}
      - {name: period_end, data_type: date, description: '{{ doc("period_end") }}'}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: invoice_amount, data_type: numeric, description: '{{ doc("invoice_amount") }}'}
      - {name: invoice_difference, data_type: numeric, description: '{{ doc("invoice_difference") }}'}
      - {name: internal_status, data_type: text, description: '{{ doc("internal_status") }}'}
      - {name: statement_amount, data_type: numeric, description: '{{ doc("statement_amount") }}'}
      - {name: pir_amount, data_type: numeric, description: '{{ doc("pir_amount") }}'}
      - {name: pir_difference, data_type: numeric, description: '{{ doc("pir_difference") }}'}
      - {name: pir_percent, data_type: numeric, description: '{{ doc("pir_percent") }}'}
      - {name: pir_mwh, data_type: numeric, description: '{{ doc("pir_mwh") }}'}
      - {name: operator_amount, data_type: numeric, description: '{{ doc("operator_amount") }}'}
      - {name: operator_difference, data_type: numeric, description: '{{ doc("operator_difference") }}'}
      - {name: operator_percent, data_type: numeric, description: '{{ doc("operator_percent") }}'}
      - {name: operator_mwh, data_type: numeric, description: '{{ doc("operator_mwh") }}'}
      - {name: operator_mwh_difference, data_type: numeric, description: '{{ doc("operator_mwh_difference") }}'}
      - {name: operator_mwh_percent, data_type: numeric, description: '{{ doc("operator_mwh_percent") }}'}
      - {name: internal_amount, data_type: numeric, description: '{{ doc("internal_amount") }}'}
      - {name: internal_difference, data_type: numeric, description: '{{ doc("internal_difference") }}'}
      - {name: internal_percent, data_type: numeric, description: '{{ doc("internal_percent") }}'}
      - {name: internal_mwh, data_type: numeric, description: '{{ doc("internal_mwh") }}'}
      - {name: internal_mwh_difference, data_type: numeric, description: '{{ doc("internal_mwh_difference") }}'}
      - {name: internal_mwh_percent, data_type: numeric, description: '{{ doc("internal_mwh_percent") }}'}
      - {name: source_statement, data_type: text, description: '{{ doc("source_statement") }}'}
      - {name: missing_day_count, data_type: bigint, description: "The days of the period that have no statement."}
      - {name: pir_overcharge_amount, data_type: numeric, description: '{{ doc("sem_pir_overcharge_amount") }}'}
      - {name: pir_overcharge_percent, data_type: numeric, description: '{{ doc("sem_pir_overcharge_percent") }}'}
      - {name: operator_overcharge_amount, data_type: numeric, description: '{{ doc("sem_operator_overcharge_amount") }}'}
      - {name: operator_overcharge_percent, data_type: numeric, description: '{{ doc("sem_operator_overcharge_percent") }}'}
      - {name: operator_excess_mwh, data_type: numeric, description: '{{ doc("sem_operator_excess_mwh") }}'}
      - {name: operator_excess_percent, data_type: numeric, description: '{{ doc("sem_operator_excess_percent") }}'}
      - {name: internal_overcharge_amount, data_type: numeric, description: '{{ doc("sem_internal_overcharge_amount") }}'}
      - {name: internal_overcharge_percent, data_type: numeric, description: '{{ doc("sem_internal_overcharge_percent") }}'}
      - {name: internal_excess_mwh, data_type: numeric, description: '{{ doc("sem_internal_excess_mwh") }}'}
      - {name: internal_excess_percent, data_type: numeric, description: '{{ doc("sem_internal_excess_percent") }}'}
      - {name: internal_low_amount, data_type: numeric, description: '{{ doc("sem_internal_low_amount") }}'}
      - {name: internal_high_amount, data_type: numeric, description: '{{ doc("sem_internal_high_amount") }}'}
      - {name: confirmed_amount, data_type: numeric, description: '{{ doc("sem_confirmed_amount") }}'}
      - {name: finding_amount, data_type: numeric, description: '{{ doc("sem_finding_amount") }}'}
      - {name: unconfirmed_amount, data_type: numeric, description: '{{ doc("sem_unconfirmed_amount") }}'}
      - {name: query_amount, data_type: numeric, description: '{{ doc("sem_query_amount") }}'}
      - {name: finding_count, data_type: bigint, description: '{{ doc("sem_finding_count") }}'}
      - {name: invoice_overcharge_amount, data_type: numeric, description: '{{ doc("sem_invoice_overcharge_amount") }}'}
      - {name: billed_as, data_type: text, description: '{{ doc("sem_billed_as") }}'}

  - name: expected_resettlement
    description: One row per supplier unit, billed day and component.
    config: {contract: {enforced: true}}
    columns:
      - {name: supplier_unit, data_type: text, description: '{{ doc("supplier_unit") }}'}
      - {name: settlement_date, data_type: date, description: '{{ doc("settlement_date") }}'}
      - {name: component, data_type: text, description: '{{ doc("component") }}'}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: market_statement, data_type: text, description: '{{ doc("market_statement") }}'}
      - {name: internal_status, data_type: text, description: '{{ doc("internal_status") }}'}
      - {name: internal_mwh, data_type: numeric, description: '{{ doc("internal_mwh") }}'}
      - {name: statement_mwh, data_type: numeric, description: '{{ doc("statement_mwh") }}'}
      - {name: resettlement_mwh, data_type: numeric, description: '{{ doc("resettlement_mwh") }}'}
      - {name: resettlement_amount, data_type: numeric, description: '{{ doc("resettlement_amount") }}'}

  - name: sem_reviews
    description: One row per half-hour and part that is under review.
    config: {contract: {enforced: true}}
    columns:
      - {name: supplier_unit, data_type: text, description: '{{ doc("supplier_unit") }}'}
      - {name: statement, data_type: text, description: '{{ doc("statement") }}'}
      - {name: settlement_date, data_type: date, description: '{{ doc("settlement_date") }}'}
      - {name: period, data_type: integer, description: '{{ doc("period") }}'}
      - {name: part, data_type: text, description: '{{ doc("part") }}'}
      - {name: decided_by, data_type: text, description: '{{ doc("decided_by") }}'}
      - {name: decided_at, data_type: timestamptz, description: '{{ doc("decided_at") }}'}
      - {name: note, data_type: text, description: '{{ doc("note") }}'}
