seeds:
  - name: schemes
    description: Each scheme's jurisdiction and currency, which of a meter point's tariffs its bills state, and the statement that it bills units at.
  - name: default_charges
    description: The determinant of each charge, until a charges file says otherwise.
    config: {column_types: {parameter: text}}
  - name: default_time_bands
    description: When each timeslot is, until a time bands file restates it.
    config: {column_types: {months: text, weekdays: text, from_time: text, to_time: text}}
  - name: default_holiday_periods
    description: Each winter's holiday period, until a holiday periods file gives one that starts in that winter.
  - name: rate_units
    description: >
      What a rate can be per. Energy is measured in kWh and divided by `quantity_divisor`. A rate for a month is
      spread over that month's days, and one for a year over 365.
  - name: duos_invoice_types
    description: Which DUoS invoice types are credits, and which are rebills.
  - name: registers
    description: >
      The known register codes, the units that interval data may have on each, and the register that its interval data
      counts as. A smart meter's 70 measures the same import as 50.
    config: {column_types: {register: text, counts_as: text}}
  - name: portfolio_types
    description: >
      The messages that keep the portfolio, and the columns that each states. A `gain` begins supply on its date, a
      `loss` ends it the day before, and a `last_day` ends it with that day. `metering` and `is_energised` are given
      where the type itself says them.
    config: {column_types: {message_type: text, is_energised: boolean}}
  - name: meter_configurations
    description: The metering of each meter configuration code.
  - name: exception_types
    description: >
      The checks on a message, in the order that they apply. In `wording`, %1$s stands for what was found and %2$s
      for what was expected.
  - name: read_types
    description: What each type of read message is, and the withdrawal that takes it back in the Republic.
    config: {column_types: {message_type: text, withdrawn_by: text}}
  - name: read_units
    description: The units that a read may have.
  - name: unbanded_timeslots
    description: Timeslots that reads may have, though no default says when they are.
  - name: scheme_billing
    description: >
      The most days that may pass between a scheme's bills before the next is overdue (blank for no alert), and
      whether its bills should list every meter point that has a tariff for it.
    config: {column_types: {days_between_bills: integer}}
  - name: settlement_runs
    description: Each run's code in the calendar and in the Republic's messages. One with no statement is a revision.
    config: {column_types: {roi_run: text}}
  - name: aggregate_types
    description: What each aggregated message holds, and what turns its values into MWh with demand positive.
    config: {column_types: {message_type: text, to_mwh: numeric}}
  - name: sem_components
    description: >
      Each SEM component is a price times `net_demand`, or times the `imbalance` (net demand less position).
      A row of scheme SEM in the charges table adds a component, or changes its determinant.
  - name: sem_unconfirmed_reasons
    description: Each reason why part of a SEM invoice is unconfirmed, with what would confirm it.
  - name: default_rates
    description: Published rates. Each has an end date, so that an old one never prices a new bill. A rates file wins.
    config: {column_types: {rate: numeric}}
  - name: default_tariff_groups
    description: The tariffs that are domestic in the Republic, until a tariff groups file says otherwise.
  - name: ni_adjustment_types
    description: The Northern record types that are adjustments, as LIKE patterns.
  - name: levy_charges
    description: The lines of an invoice that has no backing sheet, and whether each is by meter point, unit or in total.
  - name: emr_runs
    description: The GB settlement runs, in order.
  - name: emr_charges
    description: >
      Each GB charge's place in its record, whether it is a credit, the re-run chain that it belongs to, and the groups
      of records that it is priced from. Its position is part of its lines' ids, so never change one. A credit
      that gives back what was paid names that charge in `paid_charge`.
  - name: emr_demand_sums
    description: The children whose demands add up to each group's. A lower preference wins where a record has both.
