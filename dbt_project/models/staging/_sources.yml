sources:
  - name: ops
    description: The file register, the gates' findings, the record of builds and what people have decided.
    tables:
      - name: builds
        description: One row per build, with its moments, its dates and the settings that it ran under.
      - name: files
        description: >
          One row per file received, with its state and the build that first took it. A higher `file_id` is a later
          file.
      - name: reference_faults
        description: One row per line of a reference file that the static-data gate set aside.
      - name: decisions
        description: One row per decision by a person, with who made it and when. Other tables say what was decided.
      - name: file_withdrawals
        description: One row per decision to withdraw a file or to bring it back.
      - name: ignored_exceptions
        description: One row per decision and message whose exception it ignores, or stops ignoring.
      - name: usage_factor_overrides
        description: One row per decision that sets or lifts a meter point's usage factor for a run of days.
      - name: net_demand_requests
        description: One row per day in a request for net demand.
      - name: review_flags
        description: One row per decision to put a supplier unit's half-hour under review, or to take it out.
      - name: finding_sightings
        description: One row per finding that the live marts have ever held, with when they first did.
      - name: bank_holidays
        description: One row per bank holiday, on which the Capacity Market counts no demand.
      - name: statement_choices
        description: One row per decision on the statement that an invoice's supplier units are priced at.
      - name: credit_matches
        description: One row per decision and finding that it matches a credit to, or stops matching it to.
      - name: estimate_requests
        description: One row per request for a month's estimates.
      - name: monthly_reports
        description: One row per frozen version of a month's report.
      - name: monthly_report_rows
        description: One row per row of a mart that a frozen report keeps, as JSON.
      - name: disputes
        description: One row per dispute raised with the sender of a bill.
      - name: dispute_items
        description: One row per line, total or half-hour in a dispute, as it stood when the dispute was raised.
      - name: dispute_baselines
        description: One row per disputed item, with what had been billed for it when the dispute was raised.
      - name: dispute_events
        description: One row per step or note in a dispute's history.
  - name: raw
    description: What each file said, with its file_id and line_number. Rows are only ever added.
    tables:
      - name: supplier_units
        description: One row per line of a supplier units file.
      - name: recipients
        description: One row per line of a recipients file, which says whose bills and messages an id receives.
      - name: meter_points
        description: One row per line of a meter points file.
      - name: meters
        description: One row per line of a meters file.
      - name: rates
        description: One row per line of a rates file.
      - name: charges
        description: One row per line of a charges file, which gives each charge its determinant.
      - name: time_bands
        description: One row per line of a time bands file, which says when each timeslot is.
      - name: holiday_periods
        description: One row per line of a holiday periods file.
      - name: message_headers
        description: >
          One row per file of market messages or smart-meter download, with its type, recipient and timestamp.
      - name: interval_channels
        description: >
          One row per meter, register and day in a file of interval data, with the values as an array of watts.
      - name: read_messages
        description: One row per message that gives or withdraws a read.
      - name: read_registers
        description: One row per register in a read message.
      - name: usage_factors
        description: One row per timeslot and effective date for which a read message states a usage factor.
      - name: portfolio_messages
        description: One row per message that registers, loses or changes a meter point, or cancels such a message.
      - name: portfolio_meters
        description: One row per meter that a message lists as new, retained or removed.
      - name: unused_messages
        description: One row per file of market messages of a type that settlement does not use.
      - name: duos_invoices
        description: One row per DUoS backing sheet of the Republic, from its header and footer.
      - name: duos_records
        description: One row per item record of a DUoS backing sheet of the Republic.
      - name: loss_factors
        description: One row per line of a loss factors file.
      - name: settlement_calendar
        description: One row per settlement run of a day in a calendar file.
      - name: load_profiles
        description: One row per load profile and day in a file, with a coefficient for each interval.
      - name: timeslot_profiles
        description: One row per load profile, timeslot and day in a file of curves for single timeslots.
      - name: aggregates
        description: One row per series of a day's interval values in the meter operator's aggregated messages.
      - name: sem_determinants
        description: One row per line of a SEM determinants file, which gives the volumes that the market billed.
      - name: sem_prices
        description: One row per line of a SEM prices file.
      - name: sem_statements
        description: One row per line of a SEM statements file, which gives each half-hour's amounts.
      - name: sem_positions
        description: One row per line of a SEM positions file, which gives the volumes bought ahead.
      - name: sem_invoices
        description: One row per line of a SEM invoices file.
      - name: imbalance_prices
        description: One row per half-hour in a report of SEMO's imbalance prices.
      - name: tuos_rows
        description: One row per row of a TUoS backing sheet of the Republic.
      - name: ni_invoices
        description: One row per Northern use-of-system backing sheet, from its header and footer.
      - name: ni_records
        description: One row per detail record of a Northern use-of-system backing sheet.
      - name: tariff_groups
        description: One row per line of a tariff groups file, which groups DUoS tariffs for the levies.
      - name: tuos_determinants
        description: One row per line of a TUoS determinants file, which names the rows that give a charge's figures.
      - name: tuos_supplier_units
        description: One row per line of a file that maps TUoS accounts and virtual meters to supplier units.
      - name: entered_invoices
        description: One row per line of a file of invoices that come with no backing sheet.
      - name: emr_files
        description: One row per file of GB backing data (a D0362 or D0364), from its header and trailer.
      - name: emr_records
        description: One row per record of a D0362 or D0364, with its group, its parent's line and its fields as JSON.
      - name: gb_demand
        description: One row per line of a file of our own half-hourly GB demand.
      - name: cfd_generation
        description: One row per line of a file of LCCC's published daily payments to CfD generators.
      - name: bank_rates
        description: One row per line of a Bank Rate file.
