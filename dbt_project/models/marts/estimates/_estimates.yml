models:
  - name: accruals
    description: >
      One row per month, scheme, tariff, participant and basis: what was used and is not yet billed, before VAT.
    config: {contract: {enforced: true}}
    columns:
      - {name: month_start, data_type: date, description: '{{ doc("month_start") }}'}
      - {name: scheme, data_type: text, description: '{{ doc("scheme") }}'}
      - {name: tariff, data_type: text, description: '{{ doc("tariff") }}'}
      - {name: participant, data_type: text, description: '{{ doc("participant") }}'}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: basis, data_type: text, description: '{{ doc("basis") }}'}
      - {name: is_estimated, data_type: boolean, description: '{{ doc("is_estimated") }}'}
      - {name: accrued_amount, data_type: numeric, description: '{{ doc("accrued_amount") }}'}
      - {name: account_count, data_type: bigint, description: '{{ doc("account_count") }}'}
      - {name: line_count, data_type: bigint, description: "The charges in estimates that the row adds up."}

  - name: estimates
    description: One row per estimated month, account and charge that no invoice has billed yet, in every scheme.
    config: {contract: {enforced: true}}
    columns:
      - {name: month_start, data_type: date, description: '{{ doc("month_start") }}'}
      - {name: scheme, data_type: text, description: '{{ doc("scheme") }}'}
      - {name: participant, data_type: text, description: '{{ doc("participant") }}'}
      - {name: account, data_type: text, description: '{{ doc("account") }}'}
      - {name: tariff, data_type: text, description: '{{ doc("tariff") }}'}
      - {name: charge, data_type: text, description: '{{ doc("charge") }}'}
      - {name: timeslot, data_type: text, description: '{{ doc("timeslot") }}'}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: shadow_quantity, data_type: numeric, description: '{{ doc("shadow_quantity") }}'}
      - {name: shadow_amount, data_type: numeric, description: '{{ doc("shadow_amount") }}'}
      - {name: basis, data_type: text, description: '{{ doc("basis") }}'}
      - {name: lacking, data_type: text, description: '{{ doc("lacking") }}'}

  - name: network_estimates
    description: One row per estimated month, account and network or levy charge, for its days not yet billed.
    config: {contract: {enforced: true}}
    columns:
      - {name: month_start, data_type: date, description: '{{ doc("month_start") }}'}
      - {name: scheme, data_type: text, description: '{{ doc("scheme") }}'}
      - {name: participant, data_type: text, description: '{{ doc("participant") }}'}
      - {name: account, data_type: text, description: '{{ doc("account") }}'}
      - {name: tariff, data_type: text, description: '{{ doc("tariff") }}'}
      - {name: charge, data_type: text, description: '{{ doc("charge") }}'}
      - {name: timeslot, data_type: text, description: '{{ doc("timeslot") }}'}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: shadow_quantity, data_type: numeric, description: '{{ doc("shadow_quantity") }}'}
      - {name: shadow_amount, data_type: numeric, description: '{{ doc("shadow_amount") }}'}
      - {name: basis, data_type: text, description: '{{ doc("basis") }}'}
      - {name: lacking, data_type: text, description: '{{ doc("lacking") }}'}
      - {name: record_id, data_type: uuid, description: '{{ doc("record_id") }}'}

  - name: sem_estimates
    description: One row per supplier unit, priced component and day of an estimated month that has no statement yet.
    config: {contract: {enforced: true}}
    columns:
      - {name: settlement_date, data_type: date, description: '{{ doc("settlement_date") }}'}
      - {name: supplier_unit, data_type: text, description: '{{ doc("supplier_unit") }}'}
      - {name: participant, data_type: text, description: '{{ doc("participant") }}'}
      - {name: component, data_type: text, description: '{{ doc("component") }}'}
      - {name: currency, data_type: text, description: '{{ doc("currency") }}'}
      - {name: internal_mwh, data_type: numeric, description: '{{ doc("internal_mwh") }}'}
      - {name: shadow_amount, data_type: numeric, description: '{{ doc("shadow_amount") }}'}
      - {name: basis, data_type: text, description: '{{ doc("basis") }}'}
      - {name: lacking, data_type: text, description: '{{ doc("lacking") }}'}

  - name: gb_estimates
    description: One row per estimated month, party and daily CfD levy, for its days not yet billed.
    config: {contract: {enforced: true}}
    columns:
      - {name: month_start, data_type: date, description: '{{ doc("month_start") }}'}
      - {name: party_id, data_type: text, description: '{{ doc("party_id") }}'}
      - {name: charge, data_type: text, description: '{{ doc("charge") }}'}
      - {name: shadow_quantity, data_type: numeric, description: '{{ doc("shadow_quantity") }}'}
      - {name: shadow_amount, data_type: numeric, description: '{{ doc("shadow_amount") }}'}
      - {name: basis, data_type: text, description: '{{ doc("basis") }}'}
      - {name: lacking, data_type: text, description: '{{ doc("lacking") }}'}
