models:
  - name: int_sem_amounts
    description: >
      One row per supplier unit, statement, component and half-hour in this build's slice, with the amount billed, its
      price and the volume bought ahead. In an estimated month, a half-hour that is not yet billed has a row with no
      amount.
    data_tests:
      - grain: {arguments: {columns: [supplier_unit, statement, component, interval_start]}, config: {tags: thorough}}

  - name: int_sem_amounts_checked
    description: >
      One row per supplier unit, statement, component and half-hour in this build's slice, with its amount worked out
      again from the market's volume, the meter operator's and ours.
    data_tests:
      - grain: {arguments: {columns: [supplier_unit, statement, component, interval_start]}, config: {tags: thorough}}

  - name: int_sem_days
    description: >
      One row per supplier unit, statement, component and day, with the sums of its billed half-hours and of their
      checks.
    data_tests:
      - grain: {arguments: {columns: [supplier_unit, statement, component, settlement_date]}, config: {tags: thorough}}

  - name: int_sem_days_touched
    description: >
      One row per day whose SEM amounts this build checks again, because an amount, a price or a volume may have
      changed.
    data_tests:
      - grain: {arguments: {columns: [settlement_date]}, config: {tags: thorough}}

  - name: int_sem_determinants
    description: >
      One row per supplier unit, statement and half-hour, with the net demand that the market billed. The latest file
      wins.
    data_tests:
      - grain: {arguments: {columns: [supplier_unit, statement, settlement_date, period]}, config: {tags: thorough}}

  - name: int_sem_determinants_touched
    description: One row per day that a new or withdrawn file of SEM determinants covers.
    data_tests:
      - grain: {arguments: {columns: [settlement_date]}, config: {tags: thorough}}

  - name: int_sem_imbalance_prices_selected
    description: One row per half-hour in this build's slice, with SEMO's imbalance price as last published.
    data_tests:
      - grain: {arguments: {columns: [interval_start]}, config: {tags: thorough}}

  - name: int_sem_invoice_days
    description: >
      One row per SEM invoice, component, supplier unit and day, shown under its own statement and again under
      `best_available` if it is the newest. Days that no invoice covers have no invoice number, and an invoice with no
      days has one row.
    data_tests:
      - grain:
          arguments: {columns: [invoice_number, shown_as, billed_component, supplier_unit, settlement_date]}
          config: {tags: thorough}

  - name: int_sem_prices_selected
    description: >
      One row per component, jurisdiction and half-hour in this build's slice, with its price from the latest SEM prices
      file.
    data_tests:
      - grain: {arguments: {columns: [component, jurisdiction, interval_start]}, config: {tags: thorough}}

  - name: int_sem_rates
    description: >
      One row per SEM component, jurisdiction (held in `tariff`) and run of days that the rates table prices, as a price
      for a MWh.
    data_tests:
      - grain: {arguments: {columns: [component, tariff, from_date]}, config: {tags: thorough}}
