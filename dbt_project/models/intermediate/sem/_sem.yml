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

  - name: int_sem_amounts_judged
    description: >
      One row per billed supplier unit, statement, component and half-hour in this build's slice, with its amount
      divided into what is confirmed, what differs, what is in doubt and what is unchecked.
    data_tests:
      - grain:
          arguments: {columns: [supplier_unit, statement, component, interval_start]}
          config: {tags: thorough}

  - name: int_sem_statement_findings
    description: >
      One row per finding on the newest statement of a day, before it is given to an invoice.
    data_tests:
      - grain:
          arguments: {columns: [finding_id]}
          config: {tags: thorough}

  - name: int_sem_invoices
    description: >
      One row per SEM invoice and component, with its currency and the days whose findings are its own.
    data_tests:
      - grain:
          arguments: {columns: [invoice_number, component]}
          config: {tags: thorough}

  - name: int_sem_invoices_checked
    description: >
      One row per SEM invoice and component, held against its statements and against the earlier invoices for its days.
    data_tests:
      - grain:
          arguments: {columns: [invoice_number, component]}
          config: {tags: thorough}

  - name: int_sem_findings_touched
    description: >
      One row per day whose SEM findings this build gives to invoices again.
    data_tests:
      - grain:
          arguments: {columns: [period_end]}
          config: {tags: thorough}

  - name: int_sem_findings
    description: >
      One row per finding on a SEM statement or invoice.
    data_tests:
      - grain:
          arguments: {columns: [finding_id]}
          config: {tags: thorough}

  - name: int_sem_position_parts
    description: >
      One row per SEM invoice and part of its position: what it states, what is confirmed, and each reason why the rest
      is not.
    data_tests:
      - grain:
          arguments: {columns: [invoice_id, part]}
          config: {tags: thorough}

  - name: int_sem_invoice_statements
    description: >
      One row per SEM invoice, component, supplier unit and day, for its own statement and again for the one that the
      last earlier invoice billed.
    data_tests:
      - grain:
          arguments: {columns: [invoice_number, component, direction, supplier_unit, settlement_date]}
          config: {tags: thorough}

  - name: int_sem_invoices_lacking_units
    description: >
      One row per SEM invoice, component and active supplier unit that has none of the invoice's statements.
    data_tests:
      - grain:
          arguments: {columns: [invoice_number, component, supplier_unit]}
          config: {tags: thorough}

  - name: int_sem_totals_put_right
    description: >
      One row per finding on a SEM invoice's total that a later invoice puts right, with the amount credited.
    data_tests:
      - grain:
          arguments: {columns: [finding_id]}
          config: {tags: thorough}
