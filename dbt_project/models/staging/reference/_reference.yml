models:
  - name: stg_reference__bank_rates
    description: >
      One row per line of a Bank Rate file: a rate and the day on which it was set.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_reference__cfd_generation
    description: >
      One row per line of a file of LCCC's published payments: one CfD on one day.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_reference__charges
    description: One row per line of a charges file, which says by which determinant a scheme's charge is measured.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_reference__entered_invoices
    description: One row per line of a file of entered invoices, which are the bills that come with no backing sheet.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_reference__gb_demand
    description: >
      One row per line of a file of our own GB demand: one party's half-hour at one settlement run.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_reference__holiday_periods
    description: >
      One row per line of a holiday periods file: a run of days that time bands can include or leave out.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_reference__load_profiles
    description: One row per file, load profile and day, with the day's coefficients as an array.
    data_tests:
      - grain: {arguments: {columns: [file_id, jurisdiction, load_profile, profile_date]}, config: {tags: thorough}}

  - name: stg_reference__loss_factors
    description: >
      One row per line of a loss factors file: a code's factor in a timeslot for a run of days.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_reference__meter_points
    description: >
      One row per line of a meter points file: an MPRN's supplier unit, tariffs and other static data for a run of days.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_reference__meters
    description: >
      One row per line of a meters file: a meter, its registers and the days for which it is installed.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_reference__rates
    description: >
      One row per line of a rates file: the price of a charge, or of one of its tiers, for a run of days. A blank tariff
      or timeslot becomes '', which stands for any.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_reference__recipients
    description: >
      One row per line of a recipients file: the participant that an id on bills and messages stands for.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_reference__settlement_calendar
    description: One row per settlement run of a day in a calendar file, with the date on which it is published.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number, settlement_date, run]}, config: {tags: thorough}}

  - name: stg_reference__supplier_units
    description: >
      One row per line of a supplier units file: a unit, its participant and its jurisdiction.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_reference__tariff_groups
    description: >
      One row per line of a tariff groups file: the group by which levies charge a DUoS tariff.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_reference__time_bands
    description: >
      One row per line of a time bands file: some months, weekdays and hours that belong to a timeslot.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_reference__timeslot_profiles
    description: >
      One row per file, load profile, timeslot and day, with the coefficients that are published for that timeslot
      alone.
    data_tests:
      - grain:
          arguments: {columns: [file_id, jurisdiction, load_profile, timeslot, profile_date]}
          config: {tags: thorough}

  - name: stg_reference__tuos_determinants
    description: >
      One row per line of a TUoS determinants file: the codes of the rows that give a charge's quantity and rate.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}

  - name: stg_reference__tuos_supplier_units
    description: One row per line of a file that says which supplier unit a TUoS account and virtual meter stand for.
    data_tests:
      - grain: {arguments: {columns: [file_id, line_number]}, config: {tags: thorough}}
