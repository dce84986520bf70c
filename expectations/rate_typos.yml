# Does a rate look like a slip of the hand? It loads all the same, with a warning. The desk's forms run these queries too.
# They read raw and the seeds' files, so they need no build, and they see the files that are waiting beside this one.
on_failure: warn

expectations:
  - name: unknown_charge
    description: A rate's charge is VAT, is shipped, or has a row in charges. The SEM's may also be named by its tables.
    tables: [rates]
    unexpected_rows_query: |
      with counted as (
          select file_id from ops.files where state in ('loaded', 'pending')
      ),
      known as (
          select scheme, lower(charge) as charge from {seed:default_charges} as shipped
          union select scheme, lower(charge) from {list:other_charges} as shipped
          union select scheme, 'vat' from {seed:schemes} as shipped
          union select 'SEM', 'vat'
          union select 'SEM', lower(component) from {seed:sem_components} as shipped
          union select scheme, charge from (
              select distinct on (scheme, lower(charge)) scheme, lower(charge) as charge, withdrawn
              from raw.charges inner join counted using (file_id)
              where (file_id, line_number) not in (
                  select file_id, line_number from ops.reference_faults where raw_table = 'charges'
              )
              order by scheme, lower(charge), file_id desc
          ) as latest
          where withdrawn is not true
      ),
      named as (
          select scheme, array_agg(charge order by charge) as charges from known
          where scheme = 'SEM' or scheme in (select scheme from {seed:schemes} as shipped)
          group by scheme
      )
      select
          file_id,
          line_number,
          concat(
              'charge "', charge, '" is not one of ', scheme, '''s (', array_to_string(named.charges, ', '), ')',
              case when scheme <> 'SEM' then ', and has no row in charges' end
          ) as detail
      from {batch} as sent
      inner join named using (scheme)
      where
          withdrawn is not true
          and case
              when lower(charge) = any(named.charges) then false
              when scheme <> 'SEM' then true
              else upper(charge) not in (
                  select component from raw.sem_invoices inner join counted using (file_id) where component is not null
                  union select component from raw.sem_statements inner join counted using (file_id)
              )
          end

  - name: unknown_timeslot
    description: A rate's timeslot is blank, is shipped, or has a row in time_bands.
    tables: [rates]
    unexpected_rows_query: |
      with known as (
          select timeslot from {seed:default_time_bands} as shipped
          union select timeslot from {seed:unbanded_timeslots} as shipped
          union select timeslot from (
              select distinct on (timeslot) timeslot, withdrawn
              from raw.time_bands inner join ops.files using (file_id)
              where state in ('loaded', 'pending') and (file_id, line_number) not in (
                  select file_id, line_number from ops.reference_faults where raw_table = 'time_bands'
              )
              order by timeslot, file_id desc, withdrawn is true
          ) as latest
          where withdrawn is not true
      )
      select
          file_id,
          line_number,
          concat('timeslot "', timeslot, '" is not a shipped one, such as 24H or 00D, and has no row in time_bands')
              as detail
      from {batch} as sent
      where
          withdrawn is not true
          and timeslot is not null
          and not exists (select from known where known.timeslot = sent.timeslot)

  - name: implausible_rate
    description: A rate, times its factor, is within its range in plausible_rates.csv. The row that names most wins.
    tables: [rates]
    unexpected_rows_query: |
      select
          file_id,
          line_number,
          concat(
              'the rate ', rate, ' times ' || nullif(factor, 1), ' per ' || nullif(per, 'fraction'), ' for ', charge,
              ' is outside the plausible ', coalesce(lowest, 'any'), ' to ', coalesce(highest, 'any'),
              case
                  when rate * coalesce(factor, 1) <= highest::numeric then ''
                  when per = 'fraction' then ' (9% is written 0.09)'
                  when per in ('kWh', 'kVArh') then ' (rates are in euros or pounds, not cents or pence)'
              end
          ) as detail
      from (
          select distinct on (sent.file_id, sent.line_number) sent.*, ranges.lowest, ranges.highest
          from {batch} as sent
          inner join {list:plausible_rates} as ranges
              on lower(sent.per) = lower(ranges.per)
              and sent.scheme = coalesce(upper(ranges.scheme), sent.scheme)
              and lower(sent.charge) = lower(coalesce(ranges.charge, sent.charge))
          where sent.withdrawn is not true
          order by sent.file_id, sent.line_number, ranges.charge is null, ranges.scheme is null
      ) as ranged
      where rate * coalesce(factor, 1) < lowest::numeric or rate * coalesce(factor, 1) > highest::numeric

  - name: implausible_rate
    description: VAT is a fraction.
    tables: [rates]
    unexpected_rows_query: |
      select file_id, line_number, concat('vat is per ', per, ', and should be per fraction') as detail
      from {batch}
      where withdrawn is not true and lower(charge) = 'vat' and per <> 'fraction'

  - name: always_beaten
    description: >-
      A rate with a blank tariff or timeslot can win somewhere. One without an end is judged on its first day.
    tables: [rates]
    unexpected_rows_query: |
      with stated as (
          select
              file_id, line_number, scheme, per, valid_from, valid_to, is_new,
              coalesce(upper(tariff), '') as tariff,
              lower(charge) as charge,
              case when timeslot = '24H' and scheme in ('SEM', 'GB_CFD', 'GB_CM') then '' else coalesce(timeslot, '') end
                  as timeslot,
              withdrawn is true as is_withdrawn,
              datemultirange(daterange(valid_from, valid_to, '[]')) as days
          from (
              select file_id, line_number, scheme, tariff, charge, timeslot, per, valid_from, valid_to, withdrawn, true
              from {batch}
              union all
              select file_id, line_number, scheme, tariff, charge, timeslot, per, valid_from, valid_to, withdrawn, false
              from raw.rates as sent inner join ops.files using (file_id)
              where state = 'loaded' and not exists (
                  select from ops.reference_faults as faults
                  where (faults.file_id, faults.raw_table, faults.line_number) = (sent.file_id, 'rates', sent.line_number)
              )
          ) as sent (file_id, line_number, scheme, tariff, charge, timeslot, per, valid_from, valid_to, withdrawn, is_new)
          where valid_from <= coalesce(valid_to, valid_from)
      ),
      -- The days on which each key has a rate: those of its rows, less those that a later file withdrew.
      in_force as (
          select scheme, tariff, charge, timeslot, range_agg(run) as days
          from (
              select *, range_agg(daterange(valid_from, valid_to, '[]')) filter (where is_withdrawn) over (
                  partition by scheme, tariff, charge, timeslot order by file_id desc
                  groups between unbounded preceding and 1 preceding
              ) as withdrawn_days
              from stated
          ) as sent
          cross join unnest(days - coalesce(withdrawn_days, datemultirange())) as run
          where not is_withdrawn
          group by scheme, tariff, charge, timeslot
      ),
      -- The tariffs that a line can have. A network bill's must be named by some rate.
      tariffs as (
          select scheme, tariff from in_force
          where tariff <> '' and scheme not in ('ROI_PSO', 'SONI_SUPPLIER_TUOS', 'GB_CFD', 'GB_CM')
          union select 'SEM', unnest(array['ROI', 'NI'])
          union select unnest(array['NI_PSO', 'NI_SSS', 'NI_CCL']), upper(tariff_group)
          from raw.tariff_groups inner join ops.files using (file_id)
          where state in ('loaded', 'pending') and jurisdiction = 'NI' and tariff_group is not null
      ),
      blanks as (
          select
              stated.*,
              coalesce(tariffs.tariff, stated.tariff) as line_tariff,
              daterange(valid_from, coalesce(valid_to, valid_from), '[]') as judged_days
          from stated
          left join tariffs on stated.scheme = tariffs.scheme and stated.tariff = ''
          where is_new and not is_withdrawn and '' in (stated.tariff, stated.timeslot)
      ),
      -- The timeslots whose rates beat such a row on all its days, for the lines of one tariff.
      rivals as (
          select
              blanks.file_id, blanks.line_number, blanks.scheme, blanks.tariff, blanks.charge, blanks.timeslot,
              blanks.per, blanks.line_tariff,
              array_agg(distinct in_force.timeslot) filter (where in_force.timeslot is not null) as timeslots
          from blanks
          left join in_force
              on (blanks.scheme, blanks.charge) = (in_force.scheme, in_force.charge)
              and in_force.tariff in (blanks.line_tariff, '')
              and (in_force.tariff = '', in_force.timeslot = '') < (blanks.tariff = '', blanks.timeslot = '')
              and in_force.days @> blanks.judged_days
          group by 1, 2, 3, 4, 5, 6, 7, 8
      ),
      -- Energy is billed by timeslot, so there a blank one also loses to named ones that fill the day between them.
      judged as (
          select
              *,
              timeslots && array[timeslot, '']
              or timeslot = '' and per in ('kWh', 'MWh') and case
                  when scheme in ('ROI_DUOS', 'NI_DUOS', 'NI_TUOS', 'SONI_SUPPLIER_TUOS') then exists (
                      select from {list:whole_days} as whole
                      where rivals.timeslots @> regexp_split_to_array(upper(whole.timeslots), ' +')
                  )
                  when scheme = 'ROI_TUOS' then (
                      select sent.timeslot from raw.tuos_determinants as sent inner join ops.files using (file_id)
                      where state in ('loaded', 'pending') and lower(sent.charge) = rivals.charge
                      order by file_id desc limit 1
                  ) = any(timeslots)
              end as is_beaten
          from rivals
      )
      select
          file_id,
          line_number,
          case
              when tariff = '' and min(line_tariff) <> '' then concat(
                  'the tariff is blank, but every tariff (', string_agg(line_tariff, ', ' order by line_tariff),
                  ') has a named rate for ', charge, ' that beats this one'
              )
              else concat(
                  'the timeslot is blank, but ', concat_ws(' ', nullif(tariff, ''), charge), ' has a rate for ',
                  array_to_string(min(timeslots), ', '), ' that beats this one'
              )
          end as detail
      from judged
      group by file_id, line_number, tariff, charge
      having bool_and(is_beaten is true)
