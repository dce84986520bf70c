sources:
  - name: ops
    description: The file register, the gates' findings and the record of builds.
    tables:
      - name: builds
      - name: files
      - name: reference_faults
      - name: decisions
      - name: ignored_exceptions
      - name: usage_factor_overrides
      - name: net_demand_requests
      - name: review_flags
      - name: statement_choices
      - name: estimate_requests
  - name: raw
    description: What each file said, with its file_id and line_number. Rows are only ever added.
    tables:
      - name: supplier_units
      - name: recipients
      - name: meter_points
      - name: meters
      - name: rates
      - name: charges
      - name: time_bands
      - name: holiday_periods
      - name: message_headers
      - name: interval_channels
      - name: read_messages
      - name: read_registers
      - name: usage_factors
      - name: duos_invoices
      - name: duos_records
      - name: loss_factors
      - name: settlement_calendar
      - name: load_profiles
      - name: aggregates
      - name: sem_determinants
      - name: sem_prices
      - name: sem_statements
      - name: sem_positions
      - name: sem_invoices
      - name: imbalance_prices
      - name: tuos_rows
      - name: ni_invoices
      - name: ni_records
      - name: tariff_groups
      - name: tuos_determinants
      - name: tuos_supplier_units
      - name: entered_invoices
