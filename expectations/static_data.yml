# Can each key of a reference table be used? If not, all of that key's rows in the file are set aside and listed in
# reference_faults. The rest of the file loads. A withdrawn row needs only its key, so no expectation sees it.
on_failure: set_key_aside
where: withdrawn is not true

keys:
  supplier_units: supplier_unit
  recipients: upper(recipient_id)
  meter_points: mprn
  meters: concat(mprn, ' / ', regexp_replace(upper(serial_number), '^0+(?=.)', ''))
  # The SEM and GB have no timeslots, so there 24H and a blank are the same key.
  rates: >
    concat(
        scheme, ' / ', upper(tariff), ' / ', lower(charge), ' / ',
        case when timeslot <> '24H' or scheme not in ('SEM', 'GB_CFD', 'GB_CM') then timeslot end
    )
  charges: concat(scheme, ' / ', lower(charge))
  time_bands: timeslot
  holiday_periods: holiday_period
  loss_factors: concat(jurisdiction, ' / ', loss_factor_code, ' / ', coalesce(timeslot, '24H'))
  settlement_calendar: settlement_date::text
  sem_determinants: concat(supplier_unit, ' / ', statement, ' / ', interval_start)
  sem_prices: concat(component, ' / ', jurisdiction, ' / ', interval_start)
  sem_statements: concat(supplier_unit, ' / ', statement, ' / ', component, ' / ', interval_start)
  sem_positions: concat(supplier_unit, ' / ', interval_start)
  sem_invoices: concat(invoice_number, ' / ', component)
  tariff_groups: concat(jurisdiction, ' / ', upper(tariff))
  tuos_determinants: lower(charge)
  tuos_supplier_units: upper(concat(account_code, ' / ', vmeter_name))
  entered_invoices: concat(scheme, ' / ', invoice_number)
  gb_demand: concat(upper(party_id), ' / ', settlement_date, ' / ', settlement_code, ' / ', settlement_period)
  cfd_generation: concat(upper(cfd_id), ' / ', settlement_date)
  bank_rates: rate_date::text

expectations:
  - name: backwards
    description: A row does not end before it starts.
    tables: [recipients, meter_points, meters, rates, holiday_periods, loss_factors]
    unexpected_rows_query: |
      select file_id, line_number, concat('valid_to ', valid_to, ' is before valid_from ', valid_from) as detail
      from {batch}
      where valid_to < valid_from

  - name: backwards
    description: A tier ends above its start.
    tables: [rates]
    unexpected_rows_query: |
      select
          file_id,
          line_number,
          concat('tier_to ', tier_to, ' is not above tier_from ', coalesce(tier_from, 0)) as detail
      from {batch}
      where tier_to <= coalesce(tier_from, 0)

  - name: backwards
    description: A day is not published before it comes.
    tables: [settlement_calendar]
    unexpected_rows_query: |
      select
          file_id,
          line_number,
          concat('published_on ', published_on, ' is before settlement_date ', settlement_date) as detail
      from {batch}
      where published_on < settlement_date

  - name: backwards
    description: An invoice's period does not end before it starts.
    tables: [sem_invoices, entered_invoices]
    unexpected_rows_query: |
      select file_id, line_number, concat('period_end ', period_end, ' is before period_start ', period_start) as detail
      from {batch}
      where period_end < period_start

  - name: overlap
    description: No day has two rows for one key.
    tables: [recipients, meter_points, meters, holiday_periods, loss_factors]
    unexpected_rows_query: |
      with spans as (
          select
              file_id,
              line_number,
              row_key,
              coalesce(valid_from, '-infinity') as valid_from,
              max(coalesce(valid_to, 'infinity')) over (
                  partition by file_id, row_key
                  order by valid_from nulls first, line_number
                  rows between unbounded preceding and 1 preceding
              ) as covered_to
          from {batch}
      )
      select file_id, line_number, concat('its dates overlap another row for ', row_key) as detail
      from spans
      where valid_from <= covered_to

  - name: overlap
    description: No day and quantity has two rates for one key. A tier may start where another ends.
    tables: [rates]
    unexpected_rows_query: |
      select
          later.file_id,
          later.line_number,
          concat('its dates and tier overlap line ', min(earlier.line_number), ' for ', later.row_key) as detail
      from {batch} as later
      inner join {batch} as earlier
          on later.file_id = earlier.file_id
          and later.row_key = earlier.row_key
          and later.line_number > earlier.line_number
      where
          greatest(later.valid_from, earlier.valid_from) <= least(later.valid_to, earlier.valid_to, 'infinity')
          and coalesce(greatest(later.tier_from, earlier.tier_from, 0) < least(later.tier_to, earlier.tier_to), true)
      group by later.file_id, later.line_number, later.row_key

  - name: overlap
    description: In a table without valid_from and valid_to, the rows of one key agree.
    tables: [supplier_units, charges, sem_determinants, sem_prices, sem_statements, sem_positions, sem_invoices,
             tariff_groups, tuos_determinants, tuos_supplier_units, entered_invoices, gb_demand, cfd_generation,
             bank_rates]
    unexpected_rows_query: |
      select file_id, max(line_number) as line_number, concat('the rows for ', row_key, ' disagree') as detail
      from {batch} as stated
      group by file_id, row_key
      having count(distinct to_jsonb(stated) - 'line_number' - 'withdrawn') > 1

  - name: overlap
    description: A day has each run once, and each statement once. Ad hoc runs are told apart by their dates.
    tables: [settlement_calendar]
    unexpected_rows_query: |
      select file_id, max(line_number) as line_number, concat('the ', run, ' rows for ', row_key, ' disagree') as detail
      from {batch}
      group by file_id, row_key, run, case when run = 'ADHOC' then published_on end
      having count(distinct (published_on, statement)) > 1
      union all
      select file_id, max(line_number), concat('two runs of ', row_key, ' are both named ', statement)
      from {batch}
      where statement is not null
      group by file_id, row_key, statement
      having count(distinct (run, published_on)) > 1

  - name: unknown_code
    description: A run is one of the market's.
    tables: [settlement_calendar]
    unexpected_rows_query: |
      select file_id, line_number, concat('run "', run, '" is not D+1, D+4, M+4, M+13 or ADHOC') as detail
      from {batch}
      where coalesce(run, '') not in ('D+1', 'D+4', 'M+4', 'M+13', 'ADHOC')

  - name: unknown_code
    description: A supplier unit, a meter point, a loss factor, a price or a tariff group is in ROI or NI.
    tables: [supplier_units, meter_points, loss_factors, sem_prices, tariff_groups]
    unexpected_rows_query: |
      select file_id, line_number, concat('jurisdiction "', jurisdiction, '" is not ROI or NI') as detail
      from {batch}
      where coalesce(jurisdiction, '') not in ('ROI', 'NI')

  - name: unknown_code
    description: A recipient is in ROI, NI or GB.
    tables: [recipients]
    unexpected_rows_query: |
      select file_id, line_number, concat('jurisdiction "', jurisdiction, '" is not ROI, NI or GB') as detail
      from {batch}
      where coalesce(jurisdiction, '') not in ('ROI', 'NI', 'GB')

  - name: unknown_code
    description: A meter point is active or inactive.
    tables: [meter_points]
    unexpected_rows_query: |
      select file_id, line_number, concat('status "', status, '" is not active or inactive') as detail
      from {batch}
      where coalesce(status, '') not in ('active', 'inactive')

  - name: unknown_code
    description: Metering is interval or period.
    tables: [meter_points, meters]
    unexpected_rows_query: |
      select file_id, line_number, concat('metering "', metering, '" is not interval or period') as detail
      from {batch}
      where coalesce(metering, '') not in ('interval', 'period')

  - name: unknown_code
    description: A rate or a charge belongs to a known scheme.
    tables: [rates, charges]
    unexpected_rows_query: |
      select file_id, line_number, concat('scheme "', scheme, '" is not known') as detail
      from {batch}
      where scheme not in (
          'ROI_DUOS', 'ROI_TUOS', 'ROI_PSO', 'NI_DUOS', 'NI_TUOS', 'NI_PSO', 'NI_SSS', 'NI_CCL',
          'SONI_SUPPLIER_TUOS', 'SEM', 'GB_CFD', 'GB_CM'
      )

  - name: unknown_code
    description: An entered invoice belongs to a scheme that has no backing sheet.
    tables: [entered_invoices]
    unexpected_rows_query: |
      select
          file_id,
          line_number,
          concat('scheme "', scheme, '" is not ROI_PSO, NI_PSO, NI_SSS, NI_CCL or SONI_SUPPLIER_TUOS') as detail
      from {batch}
      where scheme not in ('ROI_PSO', 'NI_PSO', 'NI_SSS', 'NI_CCL', 'SONI_SUPPLIER_TUOS')

  - name: unknown_code
    description: A rate is per a known unit.
    tables: [rates]
    unexpected_rows_query: |
      select file_id, line_number, concat('per "', per, '" is not one of ', array_to_string(units, ', ')) as detail
      from {batch}
      cross join (
          select array[
              'kWh', 'MWh', 'kVArh', 'day', 'month', 'year', 'kVA', 'kVA-day', 'kVA-month', 'kVA-year', 'MW-month',
              'fraction', 'total'
          ] as units
      ) as known
      where coalesce(per, '') <> all(units)

  - name: unknown_code
    description: A time band's clock is UTC or local, and its holiday is only, except or blank.
    tables: [time_bands]
    unexpected_rows_query: |
      select file_id, line_number, concat('clock "', clock, '" is not UTC or local') as detail
      from {batch}
      where coalesce(clock, '') not in ('UTC', 'local')
      union all
      select file_id, line_number, concat('holiday "', holiday, '" is not only, except or blank')
      from {batch}
      where holiday not in ('only', 'except')

  - name: missing_value
    description: A supplier unit or a recipient names its participant.
    tables: [supplier_units, recipients]
    unexpected_rows_query: |
      select file_id, line_number, 'participant is blank' as detail from {batch} where participant is null

  - name: missing_value
    description: A rate has a figure.
    tables: [rates]
    unexpected_rows_query: |
      select file_id, line_number, 'rate is blank' as detail from {batch} where rate is null

  - name: missing_value
    description: A charge names its determinant. Any name will do, since a new determinant is just a new model.
    tables: [charges]
    unexpected_rows_query: |
      select file_id, line_number, 'determinant is blank' as detail from {batch} where determinant is null

  - name: missing_value
    description: A time band has both its times.
    tables: [time_bands]
    unexpected_rows_query: |
      select file_id, line_number, 'from_time or to_time is blank' as detail
      from {batch}
      where from_time is null or to_time is null

  - name: missing_value
    description: A loss factor has a figure.
    tables: [loss_factors]
    unexpected_rows_query: |
      select file_id, line_number, 'factor is blank' as detail from {batch} where factor is null

  - name: missing_value
    description: A run or an invoice has its date of publication.
    tables: [settlement_calendar, sem_invoices]
    unexpected_rows_query: |
      select file_id, line_number, 'published_on is blank' as detail from {batch} where published_on is null

  - name: missing_value
    description: An invoice names its participant, statement and period.
    tables: [sem_invoices]
    unexpected_rows_query: |
      select file_id, line_number, concat(needed.name, ' is blank') as detail
      from {batch} as stated
      cross join unnest(array['participant', 'statement', 'period_start', 'period_end']) as needed (name)
      where to_jsonb(stated) ->> needed.name is null

  - name: missing_value
    description: An entered invoice has its recipient, its date and its period.
    tables: [entered_invoices]
    unexpected_rows_query: |
      select file_id, line_number, concat(needed.name, ' is blank') as detail
      from {batch} as stated
      cross join unnest(array['recipient_id', 'invoice_date', 'period_start', 'period_end']) as needed (name)
      where to_jsonb(stated) ->> needed.name is null

  - name: missing_value
    description: A tariff names its group.
    tables: [tariff_groups]
    unexpected_rows_query: |
      select file_id, line_number, 'tariff_group is blank' as detail from {batch} where tariff_group is null

  - name: missing_value
    description: A TUoS account names its supplier unit.
    tables: [tuos_supplier_units]
    unexpected_rows_query: |
      select file_id, line_number, 'supplier_unit is blank' as detail from {batch} where supplier_unit is null

  - name: malformed_value
    description: A loss factor is above zero.
    tables: [loss_factors]
    unexpected_rows_query: |
      select file_id, line_number, concat('factor ', factor, ' is not above 0') as detail from {batch} where factor <= 0

  - name: malformed_value
    description: A time band's months and weekdays are each a number, a range, or blank for all.
    tables: [time_bands]
    unexpected_rows_query: |
      select file_id, line_number, concat('months "', months, '" is not 1 to 12, or a range such as 11-2') as detail
      from {batch}
      where months !~ '^(0?[1-9]|1[0-2])(-(0?[1-9]|1[0-2]))?$'
      union all
      select file_id, line_number, concat('weekdays "', weekdays, '" is not 1 to 7, or a range such as 1-5')
      from {batch}
      where weekdays !~ '^[1-7](-[1-7])?$'

  - name: malformed_value
    description: A charge's parameter is a decimal, or a ratio of two that does not divide by zero.
    tables: [charges]
    unexpected_rows_query: |
      select
          file_id,
          line_number,
          concat('parameter "', parameter, '" is not a decimal, or a ratio such as 1/3') as detail
      from {batch}
      where parameter !~ '^-?[0-9]*[.]?[0-9]+( */ *[0-9]*[.]?[0-9]+)?$' or parameter ~ '/[ 0.]*$'

  - name: malformed_value
    description: A meter's register codes are separated by spaces.
    tables: [meters]
    unexpected_rows_query: |
      select file_id, line_number, concat('registers "', registers, '" is not codes separated by spaces') as detail
      from {batch}
      where registers !~ '^[A-Za-z0-9 ]*$'

  - name: malformed_value
    description: A maximum import capacity is not negative.
    tables: [meter_points]
    unexpected_rows_query: |
      select file_id, line_number, concat('mic_kva ', mic_kva, ' is negative') as detail from {batch} where mic_kva < 0

  - name: malformed_value
    description: A settlement period is one of its day's 46, 48 or 50.
    tables: [gb_demand]
    unexpected_rows_query: |
      select
          file_id,
          line_number,
          concat('settlement_period ', settlement_period, ' is not 1 to ', days.period_count) as detail
      from {batch}
      cross join lateral (
          select extract(epoch from
              timezone('Europe/London', (settlement_date + 1)::timestamp)
              - timezone('Europe/London', settlement_date::timestamp)
          )::integer / 1800 as period_count
      ) as days
      where settlement_period not between 1 and days.period_count
