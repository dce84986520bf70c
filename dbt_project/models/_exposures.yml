# What in the product reads the marts. `meta.code` is its folder in the shadowsettle package.
# `shadowsettle export` and BI tools can read any mart, so they are not listed.
exposures:
  - name: desk
    label: The desk
    type: application
    description: The web pages on which an analyst checks bills, meter data and net demand, and records decisions.
    owner: {name: shadowsettle}
    config: {meta: {code: desk}}
    depends_on:
      - ref('account_variances')
      - ref('accruals')
      - ref('aggregate_exceptions')
      - ref('credit_allocations')
      - ref('credits')
      - ref('dispute_events')
      - ref('dispute_items')
      - ref('disputes')
      - ref('emr_check_coverage')
      - ref('emr_findings')
      - ref('emr_lines')
      - ref('expected_resettlement')
      - ref('files')
      - ref('findings')
      - ref('generation_variances')
      - ref('generator_mapping_faults')
      - ref('interval_days')
      - ref('interval_values')
      - ref('invoice_positions')
      - ref('invoice_summary')
      - ref('invoice_variances')
      - ref('invoices')
      - ref('message_exceptions')
      - ref('messages')
      - ref('meter_point_values')
      - ref('meter_points')
      - ref('meter_reads')
      - ref('meters')
      - ref('mic_reviews')
      - ref('missing_determinants')
      - ref('net_demand')
      - ref('net_demand_movements')
      - ref('net_demand_variances')
      - ref('portfolio_differences')
      - ref('pricing_details')
      - ref('profiled_demand')
      - ref('rates')
      - ref('register_reads')
      - ref('sem_daily_variances')
      - ref('sem_invoice_variances')
      - ref('statements')
      - ref('uninvoiced_accounts')
      - ref('unmetered_accounts')
      - ref('unsettled_reads')
      - ref('usage_factors')

  - name: reports
    label: Reports
    type: analysis
    description: >
      A build's summary, `status`, `explain`, `diff`, and the workbooks and pages for invoices, months and disputes.
    owner: {name: shadowsettle}
    config: {meta: {code: reports}}
    depends_on:
      - ref('account_variances')
      - ref('accruals')
      - ref('aggregate_exceptions')
      - ref('charges')
      - ref('credit_allocations')
      - ref('credits')
      - ref('determinant_rules')
      - ref('dispute_items')
      - ref('disputes')
      - ref('emr_check_coverage')
      - ref('emr_findings')
      - ref('emr_lines')
      - ref('findings')
      - ref('headlines')
      - ref('interval_days')
      - ref('invoice_lines')
      - ref('invoice_positions')
      - ref('invoice_summary')
      - ref('invoice_variances')
      - ref('invoices')
      - ref('message_exceptions')
      - ref('meter_point_values')
      - ref('meter_points')
      - ref('meter_reads')
      - ref('meters')
      - ref('monthly_report_accruals')
      - ref('monthly_report_invoice_positions')
      - ref('monthly_report_invoice_summary')
      - ref('monthly_report_invoices')
      - ref('monthly_report_sem_invoice_variances')
      - ref('monthly_reports')
      - ref('portfolio_differences')
      - ref('portfolio_messages')
      - ref('pricing_details')
      - ref('profile_checks')
      - ref('pso_accounts')
      - ref('rates')
      - ref('read_messages')
      - ref('register_reads')
      - ref('sem_daily_variances')
      - ref('sem_invoice_variances')
      - ref('sem_reviews')
      - ref('sem_variances')
      - ref('statements')
      - ref('unconfirmed_amounts')
      - ref('unused_messages')

  - name: alerts
    label: Alerts
    type: application
    description: The notices that are sent when something needs a person's attention.
    owner: {name: shadowsettle}
    config: {meta: {code: alerts}}
    depends_on:
      - ref('alerts')

  - name: disputes
    label: Disputes
    type: application
    description: Raising a dispute, which records the lines and half-hours in it as they stand.
    owner: {name: shadowsettle}
    config: {meta: {code: disputes}}
    depends_on:
      - ref('dispute_items')
      - ref('disputes')
      - ref('findings')
      - ref('invoice_variances')
      - ref('invoices')
      - ref('sem_variances')
      - ref('statements')

  - name: decisions
    label: Decisions
    type: application
    description: Ignoring an exception, flagging a half-hour or matching a credit, which first looks it up in the marts.
    owner: {name: shadowsettle}
    config: {meta: {code: decisions}}
    depends_on:
      - ref('credit_allocations')
      - ref('credits')
      - ref('findings')
      - ref('message_exceptions')
      - ref('net_demand')

  - name: month_end
    label: Month end
    type: application
    description: Freezing a month's report, which keeps a copy of that month's rows, and reading a finding's state.
    owner: {name: shadowsettle}
    config: {meta: {code: warehouse/results}}
    depends_on:
      - ref('accruals')
      - ref('dispute_items')
      - ref('disputes')
      - ref('findings')
      - ref('invoice_positions')
      - ref('invoice_summary')
      - ref('invoices')
      - ref('sem_invoice_variances')
