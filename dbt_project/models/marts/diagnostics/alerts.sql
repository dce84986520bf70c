-- What a person should hear of, and on which days. For a new kind, add a step with these five columns to the union.
-- A kind and subject is sent once for each day from first_date to last_date.
{{ config(materialized='view') }}

with days as not materialized (
    select
        calendar.local_date as alert_date,
        calendar.local_date - (published.settings ->> 'interval_data_wait_days')::integer as data_date,
        (published.settings ->> 'read_wait_days')::integer as read_wait_days
    from {{ published_build() }}
    cross join (select min(valid_from) as first_date from {{ ref('meter_points') }}) as portfolio
    -- Ten years back at most, since an open start would give two thousand.
    cross join
        lateral {{ each_day('greatest(portfolio.first_date, published.today - 3653)', 'published.today') }} as calendar
),

points as not materialized (
    select
        mprn,
        jurisdiction,
        metering,
        is_energised is not false as is_energised,
        valid_from,
        coalesce(valid_to, {{ last_day() }}) as valid_to
    from {{ ref('meter_points') }}
    where is_supplied
),

-- A day is whole when no register has a gap, and there is import data unless no meter there records import.
missing_interval_data as (
    select
        days.alert_date as first_date,
        days.alert_date as last_date,
        'missing_interval_data' as kind,
        points.jurisdiction as subject,
        format(
            'Interval meter points without a whole day of data for %s: %s (%s). See interval_days.',
            days.data_date, count(*), {{ first_few('points.mprn') }}
        ) as message
    from days
    inner join points on days.data_date between points.valid_from and points.valid_to
    where
        points.metering = 'interval'
        and points.is_energised
        and (
            select
                bool_and(sources.interval_count = sources.expected_count or exists (
                    select 1 from {{ ref('meter_exchanges') }} as exchanges
                    where
                        exchanges.mprn = sources.mprn
                        and exchanges.exchange_date = sources.read_date
                        and exchanges.register = sources.register
                        and sources.serial_number = any(exchanges.old_serial_numbers || exchanges.new_serial_numbers)
                        and exchanges.is_whole
                ))
                and (
                    bool_or(sources.register = '50')
                    or not exists (
                        select 1 from {{ ref('meters') }} as meters
                        where
                            meters.mprn = points.mprn
                            and '50' = any(string_to_array(meters.registers, ' '))
                            and {{ days('meters.valid_from', 'meters.valid_to') }} @> days.data_date
                    )
                )
            from {{ ref('interval_day_sources') }} as sources
            where
                sources.mprn = points.mprn
                and sources.read_date = days.data_date
                and sources.known_to = {{ last_day() }}
        ) is not true
    group by days.alert_date, days.data_date, points.jurisdiction
),

-- A meter point that was not ours or not energised when the wait began has not had time to be read.
missing_reads as (
    select
        days.alert_date as first_date,
        days.alert_date as last_date,
        'missing_reads' as kind,
        points.jurisdiction as subject,
        format(
            'Period meter points without a read for more than %s days: %s (%s). See unmetered_accounts.',
            days.read_wait_days, count(*), {{ first_few('points.mprn') }}
        ) as message
    from days
    inner join points on days.alert_date between points.valid_from and points.valid_to
    where
        points.metering = 'period'
        and points.is_energised
        and exists (
            select 1 from points as earlier
            where
                earlier.mprn = points.mprn
                and earlier.is_energised
                and days.alert_date - days.read_wait_days - 1 between earlier.valid_from and earlier.valid_to
        )
        and not exists (
            select 1 from {{ ref('register_reads') }} as reads
            where
                reads.mprn = points.mprn
                and reads.status = 'live'
                and reads.period_end between days.alert_date - days.read_wait_days and days.alert_date
        )
    group by days.alert_date, days.read_wait_days, points.jurisdiction
),

refused_files as (
    select
        {{ local_date('received_at') }} as first_date,
        {{ local_date('received_at') }} as last_date,
        state || '_file' as kind,
        format('%s (file %s)', file_name, file_id) as subject,
        reason as message
    from {{ ref('files') }}
    where file_id in (
        select stopped.file_id from ops.stopped_files() as stopped
        where stopped.needs_attention
    )
),

bills as (
    select
        scheme,
        recipient_id,
        invoice_date,
        lead(invoice_date) over (partition by scheme, recipient_id order by invoice_date) as next_date
    from {{ ref('invoices') }}
    where invoice_date is not null
    group by scheme, recipient_id, invoice_date
),

overdue_bills as (
    select
        bills.invoice_date + cycles.days_between_bills + 1 as first_date,
        least(bills.next_date - 1, published.today) as last_date,
        'overdue_bill' as kind,
        concat_ws(' ', bills.scheme, bills.recipient_id) as subject,
        format(
            'The last bill is dated %s, and the next was expected by %s.',
            bills.invoice_date, bills.invoice_date + cycles.days_between_bills
        ) as message
    from bills
    inner join {{ ref('billing_cycles') }} as cycles on bills.scheme = cycles.scheme
    cross join {{ published_build() }}
    where bills.invoice_date + cycles.days_between_bills < least(bills.next_date - 1, published.today)
),

-- A rate for any tariff or timeslot takes over from a named one that ends.
last_rates as (
    select distinct
        rates.scheme,
        rates.tariff,
        rates.valid_to,
        concat_ws(' ', rates.charge, rates.tariff, rates.timeslot) as rate_name
    from {{ ref('rates') }} as rates
    where
        rates.valid_to is not null
        and not exists (
            select 1 from {{ ref('rates') }} as later
            where
                later.scheme = rates.scheme
                and later.charge = rates.charge
                and (later.tariff is null or later.tariff = rates.tariff)
                and (later.timeslot is null or later.timeslot = rates.timeslot)
                and coalesce(later.valid_to, {{ last_day() }}) > rates.valid_to
        )
),

-- It matters only where we go on supplying, or have been billed in its last year.
-- A SEM rate's tariff is its jurisdiction.
rates_running_out as (
    select
        last_rates.valid_to - (published.settings ->> 'rate_warning_days')::integer as first_date,
        least(last_rates.valid_to, published.today) as last_date,
        'rate_running_out' as kind,
        format('%s to %s', last_rates.scheme, last_rates.valid_to) as subject,
        format(
            'Rates that end on %s with none to follow: %s (%s). Load the next ones in the rates table.',
            last_rates.valid_to, count(*), {{ first_few('last_rates.rate_name') }}
        ) as message
    from last_rates
    left join {{ ref('billing_cycles') }} as cycles on last_rates.scheme = cycles.scheme
    cross join {{ published_build() }}
    where
        last_rates.valid_to - (published.settings ->> 'rate_warning_days')::integer <= published.today
        and (
            exists (
                select 1 from points
                where
                    points.jurisdiction = coalesce(cycles.jurisdiction, last_rates.tariff, points.jurisdiction)
                    and last_rates.valid_to + 1 between points.valid_from and points.valid_to
            )
            or exists (
                select 1 from bills
                where
                    bills.scheme = last_rates.scheme
                    and bills.invoice_date between last_rates.valid_to - 365 and last_rates.valid_to
            )
        )
    group by last_rates.scheme, last_rates.valid_to, published.settings, published.today
),

-- An error that a re-run carries on must be disputed on the invoice where it first arose.
overcharges as (
    select
        findings.scheme,
        invoices.recipient_id as party_id,
        findings.open_amount,
        coalesce(lines.error_invoice_number, findings.invoice_number) as invoice_number,
        coalesce(lines.dispute_by, invoices.dispute_by) as dispute_by
    from {{ ref('findings') }} as findings
    inner join {{ ref('invoices') }} as invoices on findings.invoice_id = invoices.invoice_id
    left join {{ ref('emr_lines') }} as lines on findings.line_id = lines.line_id
    where invoices.dispute_by is not null and findings.certainty <> 'query' and findings.open_amount > 0
),

dispute_deadlines as (
    select
        overcharges.dispute_by - (published.settings ->> 'dispute_warning_days')::integer as first_date,
        least(overcharges.dispute_by, published.today) as last_date,
        'dispute_deadline' as kind,
        concat_ws(' ', overcharges.scheme, overcharges.party_id, overcharges.invoice_number) as subject,
        format(
            'Dispute invoice %s by %s. Open overcharges that arose on it: %s, for £%s. See findings.',
            overcharges.invoice_number, overcharges.dispute_by, count(*),
            to_char(sum(overcharges.open_amount), 'FM999,999,999,999,990.00')
        ) as message
    from overcharges
    cross join {{ published_build() }}
    where overcharges.dispute_by - (published.settings ->> 'dispute_warning_days')::integer <= published.today
    group by
        overcharges.scheme, overcharges.party_id, overcharges.invoice_number, overcharges.dispute_by,
        published.settings, published.today
)

select * from missing_interval_data
union all
select * from missing_reads
union all
select * from refused_files
union all
select * from overdue_bills
union all
select * from rates_running_out
union all
select * from dispute_deadlines
