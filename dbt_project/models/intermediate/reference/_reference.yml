models:
  - name: int_charges
    description: >
      One row per scheme and charge, with the determinant that measures it. The latest charges file wins over the
      shipped defaults.
    data_tests:
      - grain: {arguments: {columns: [scheme, charge]}, config: {tags: thorough}}

  - name: int_charges_rated
    description: One row per scheme, tariff, charge and timeslot that has a rate on any day.
    data_tests:
      - grain: {arguments: {columns: [scheme, tariff, charge, timeslot]}, config: {tags: thorough}}

  - name: int_estimate_months
    description: One row per month for which someone has asked for estimates.
    data_tests:
      - grain: {arguments: {columns: [month_start]}, config: {tags: thorough}}

  - name: int_files_added
    description: >
      One row per file that no published build has seen, or that has since been withdrawn or brought back. Every slice
      starts from these.
    data_tests:
      - grain: {arguments: {columns: [file_id]}, config: {tags: thorough}}

  - name: int_holiday_periods
    description: >
      One row per holiday period and its first day. A period in a file replaces the shipped one of the same winter.
    data_tests:
      - grain: {arguments: {columns: [holiday_period, valid_from]}, config: {tags: thorough}}

  - name: int_load_profiles
    description: One row per load profile and day, with the coefficients from the latest file that has that day.
    data_tests:
      - grain: {arguments: {columns: [jurisdiction, load_profile, profile_date]}, config: {tags: thorough}}

  - name: int_loss_factors
    description: >
      One row per loss factor code, timeslot and run of days with one factor. On each day the latest file wins.
    data_tests:
      - grain: {arguments: {columns: [jurisdiction, loss_factor_code, timeslot, from_date]}, config: {tags: thorough}}

  - name: int_rates
    description: >
      One row per rate in force: a scheme, tariff, charge, timeslot and tier over a run of days. On each day the latest
      file wins, and any file beats a shipped rate.
    data_tests:
      - grain:
          arguments: {columns: [scheme, tariff, charge, timeslot, from_date, tier_from]}
          config: {tags: thorough}

  - name: int_recipients
    description: >
      One row per recipient id and run of days, with the participant that it then stands for. The rows cover all time,
      with no participant on the days that no file covers.
    data_tests:
      - grain: {arguments: {columns: [recipient_id, from_date]}, config: {tags: thorough}}

  - name: int_supplier_units
    description: One row per supplier unit, with its participant and jurisdiction from the latest file that names it.
    data_tests:
      - grain: {arguments: {columns: [supplier_unit]}, config: {tags: thorough}}

  - name: int_tariff_groups
    description: One row per DUoS tariff that has a group for the levies, with whether it is domestic and pays the CCL.
    data_tests:
      - grain: {arguments: {columns: [jurisdiction, tariff]}, config: {tags: thorough}}

  - name: int_time_bands
    description: One row per band of months, weekdays and hours in a timeslot. A timeslot is all of its bands together.
    data_tests:
      - grain:
          arguments:
            columns: [timeslot, first_month, last_month, first_weekday, last_weekday, from_time, to_time, time_zone,
              applies_on]
          config: {tags: thorough}

  - name: int_timeslot_profiles
    description: >
      One row per load profile, timeslot and day that has a curve of its own, from the latest file that has that day.
    data_tests:
      - grain: {arguments: {columns: [jurisdiction, load_profile, timeslot, profile_date]}, config: {tags: thorough}}

  - name: int_timeslots
    description: One row per timeslot that we know, whether or not it has time bands.
    data_tests:
      - grain: {arguments: {columns: [timeslot]}, config: {tags: thorough}}

  - name: int_tuos_determinants
    description: One row per TUoS charge, with its timeslot and the codes of the rows that give its quantity and rate.
    data_tests:
      - grain: {arguments: {columns: [charge]}, config: {tags: thorough}}

  - name: int_tuos_supplier_units
    description: One row per TUoS account and virtual meter, with the supplier unit that they stand for.
    data_tests:
      - grain: {arguments: {columns: [account_code, vmeter_name]}, config: {tags: thorough}}

  - name: int_determinants
    description: One row per determinant, ours or a user's, with the accounts that it measures and the data that it needs.
    data_tests:
      - grain: {arguments: {columns: [determinant]}, config: {tags: thorough}}
