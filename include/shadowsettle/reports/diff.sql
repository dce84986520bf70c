-- The invoice lines that differ between two sets of marts, each with the files that could have changed it.
with builds as (
    select distinct on (marts_schema) build_id, as_of, known_at
    from ops.builds
    where marts_schema in (%(old)s, %(new)s) and published_at is not null
    order by marts_schema, build_id desc
),

counted as materialized (
    select files.file_id, count(*) = 1 as is_on_one_side
    from ops.files
    left join raw.message_headers as headers using (file_id)
    inner join builds
        on files.build_id <= builds.build_id
        and files.counts_from <= coalesce(builds.known_at, 'infinity')
        and (headers.market_timestamp > builds.as_of) is not true
    where files.state in ('loaded', 'withdrawn') and (
        select withdrawals.is_withdrawn
        from ops.file_withdrawals as withdrawals inner join ops.decisions using (decision_id)
        where withdrawals.file_id = files.file_id
            and decisions.build_id <= builds.build_id and decisions.decided_at <= coalesce(builds.known_at, 'infinity')
        order by decision_id desc limit 1
    ) is not true
    group by files.file_id
),

differing as materialized (
    select file_id from counted where is_on_one_side
),

changes as materialized (
    select
        line_id,
        coalesce(later.scheme, earlier.scheme) as scheme,
        coalesce(later.invoice_number, earlier.invoice_number) as invoice_number,
        coalesce(later.line_number, earlier.line_number) as line_number,
        coalesce(later.account, earlier.account) as account,
        coalesce(later.charge, earlier.charge) as charge,
        coalesce(later.timeslot, earlier.timeslot) as timeslot,
        coalesce(later.period_start, earlier.period_start) as period_start,
        coalesce(later.period_end, earlier.period_end) as period_end,
        coalesce(later.currency, earlier.currency) as currency,
        case when earlier.line_id is null then 'added' when later.line_id is null then 'removed' else 'changed' end
            as change,
        earlier.invoiced_amount as old_invoiced_amount,
        later.invoiced_amount as new_invoiced_amount,
        earlier.shadow_amount as old_shadow_amount,
        later.shadow_amount as new_shadow_amount,
        earlier.variance as old_variance,
        later.variance as new_variance,
        earlier.cause as old_cause,
        later.cause as new_cause,
        earlier.is_cancelled as old_is_cancelled,
        later.is_cancelled as new_is_cancelled,
        array[earlier.tariff, later.tariff] as tariffs
    from {old}.invoice_variances as earlier
    full join {new}.invoice_variances as later using (line_id)
    where (earlier.account, earlier.invoiced_amount, earlier.shadow_amount, earlier.variance, earlier.cause, earlier.is_cancelled)
        is distinct from (later.account, later.invoiced_amount, later.shadow_amount, later.variance, later.cause, later.is_cancelled)
),

-- A register with no consumption, such as a reading at midnight, bears on the days between its neighbours.
read_days as (
    select
        file_id, messages.mprn, messages.networks_reference,
        case
            when registers.consumption is not null then registers.previous_read_date
            else coalesce(lag(messages.read_date) over neighbours + 1, messages.read_date)
        end as first_day,
        case
            when registers.consumption is not null then messages.read_date
            else coalesce(lead(messages.read_date) over neighbours, messages.read_date)
        end as last_day
    from raw.read_messages as messages
    inner join counted using (file_id)
    inner join raw.read_registers as registers using (file_id, message_number)
    where messages.mprn in (select account from changes)
    window neighbours as (
        partition by messages.mprn, registers.register, registers.timeslot order by messages.read_date, file_id
    )
),

-- Each side's meter points, whether typed or kept by messages.
points as not materialized (
    select mprn, valid_from, valid_to, supplier_unit, metering, loss_factor_code from {old}.meter_points
    union all
    select mprn, valid_from, valid_to, supplier_unit, metering, loss_factor_code from {new}.meter_points
),

-- The messages that state something of a meter point. A 101 or a cancellation may bear on any day.
statements as not materialized (
    select
        file_id, message_number, mprn, null as networks_reference,
        case when headers.message_type !~ '^N?111' and effective_date is not null then least(effective_date, mic_date) end
            as first_day
    from raw.portfolio_messages inner join raw.message_headers as headers using (file_id)
    union all
    select file_id, message_number, mprn, networks_reference, least(effective_date, read_date)
    from raw.read_messages inner join raw.message_headers as headers using (file_id)
    where headers.message_type ~ '^N?(306|307|310|320|332)$'
),

-- A statement holds from its day on, but only where messages can keep the meter point. A meter that one removes may
-- have been there from the start.
stated_days as materialized (
    select file_id, mprn, first_day
    from (
        select file_id, mprn, case when not exists (
            select from raw.portfolio_meters as meters
            where (meters.file_id, meters.message_number) = (statements.file_id, statements.message_number)
                and meters.change = 'removed'
        ) then first_day end as first_day
        from statements inner join differing using (file_id)
        union
        select withdrawals.file_id, mprn, statements.first_day
        from raw.read_messages as withdrawals
        inner join differing using (file_id)
        inner join statements using (mprn, networks_reference)
    ) as stated
    where
        mprn in (select mprn from raw.meter_points where follow_messages)
        or exists (
            select from raw.portfolio_messages as registrations
            inner join raw.message_headers as headers using (file_id)
            where registrations.mprn = stated.mprn and headers.message_type ~ '^N?(101|105)$'
        )
),

account_days as (
    select file_id, mprn, read_date as first_day, read_date as last_day
    from raw.interval_channels inner join differing using (file_id)
    union
    select file_id, mprn, first_day, last_day from read_days inner join differing using (file_id)
    union
    -- A withdrawal or a replacement bears on the days of the message that it names.
    select messages.file_id, mprn, read_days.first_day, read_days.last_day
    from raw.read_messages as messages
    inner join differing using (file_id)
    inner join read_days using (mprn, networks_reference)
    union
    select file_id, mprn, first_day, null from stated_days
    union
    -- Static data restates a meter point from its first day on.
    select file_id, mprn, valid_from, null from raw.meter_points inner join differing using (file_id)
    union
    select file_id, mprn, valid_from, null from raw.meters inner join differing using (file_id)
    union
    select units.file_id, points.mprn, points.valid_from, points.valid_to
    from raw.supplier_units as units
    inner join differing using (file_id)
    inner join points on upper(units.supplier_unit) = upper(points.supplier_unit)
    union
    select file_id, mprn, period_start, period_end from raw.duos_records inner join differing using (file_id)
    union
    select file_id, mprn, period_start, period_end from raw.ni_records inner join differing using (file_id)
    union
    select file_id, vmeter_name, period_start, period_end
    from raw.tuos_rows inner join differing using (file_id)
    where period_start is not null
    union
    select factors.file_id, points.mprn, factors.valid_from, factors.valid_to
    from raw.loss_factors as factors
    inner join differing using (file_id)
    inner join points on upper(factors.loss_factor_code) = upper(points.loss_factor_code)
    where points.mprn in (select account from changes where scheme = 'ROI_TUOS')
),

-- A supplier unit's line in the Republic adds up its period meter points.
summed_points as (
    select distinct changes.line_id, changes.period_start, changes.period_end, points.mprn, points.loss_factor_code
    from changes
    inner join points on changes.account = upper(points.supplier_unit)
    where changes.scheme = 'ROI_TUOS' and lower(points.metering) = 'period'
),

invoices as (
    select file_id, array['ROI_DUOS'] as schemes, invoice_number, recipient_id from raw.duos_invoices
    union all
    select file_id, array['NI_DUOS', 'NI_TUOS'], invoice_number, recipient_id from raw.ni_invoices
    union all
    select distinct file_id, array['ROI_TUOS'], invoice_number, customer_code
    from raw.tuos_rows where invoice_number in (select invoice_number from changes)
    union all
    select file_id, array[upper(scheme)], invoice_number, recipient_id from raw.entered_invoices
    union all
    select
        file_id, array[case group_code when '55I' then 'GB_CFD' else 'GB_CM' end],
        fields ->> 'invoice_number', fields ->> 'party_id'
    from raw.emr_records where group_code in ('55I', '71I')
),

invoice_lines as (
    select changes.line_id, invoices.file_id, invoices.recipient_id
    from invoices
    inner join counted using (file_id)
    inner join changes on invoices.invoice_number = changes.invoice_number and changes.scheme = any(invoices.schemes)
),

-- GB lines of one party, family and period bear on each other: re-runs, repeats, and a reserve and its return.
gb_changes as (
    select
        *,
        case charge when 'daily_contribution' then 'interim_levy' when 'reserve_return' then 'reserve' else charge end
            as family
    from changes
    where scheme in ('GB_CFD', 'GB_CM')
),

gb_causes as (
    select gb_changes.line_id, file_id
    from gb_changes
    inner join gb_changes as others using (scheme, account, family)
    inner join invoice_lines on others.line_id = invoice_lines.line_id
    inner join differing using (file_id)
    where (others.period_start, others.period_end) is not distinct from (gb_changes.period_start, gb_changes.period_end)
    union
    select gb_changes.line_id, file_id
    from raw.gb_demand as demand
    inner join differing using (file_id)
    inner join gb_changes
        on upper(demand.party_id) = upper(gb_changes.account) and demand.settlement_date = gb_changes.period_start
    where gb_changes.charge in ('interim_levy', 'operational_levy')
    union
    select gb_changes.line_id, file_id
    from raw.bank_rates
    inner join differing using (file_id)
    inner join gb_changes on gb_changes.charge = 'interest' and bank_rates.rate_date <= gb_changes.period_end
    union
    select gb_changes.line_id, file_id
    from raw.rates
    inner join differing using (file_id)
    inner join gb_changes on upper(rates.scheme) = gb_changes.scheme
    where (lower(rates.charge), gb_changes.charge) in (('reserve_total', 'reserve'), ('settlement_cost', 'settlement_costs_levy'))
        and (rates.valid_from > gb_changes.period_start or rates.valid_to < gb_changes.period_start) is not true
),

-- VAT follows the other charges of its record, so their rates and bands bear on it too.
causes as (
    select changes.line_id, days.file_id
    from changes
    inner join account_days as days on changes.account = days.mprn
    where (days.first_day > changes.period_end or days.last_day < changes.period_start) is not true
    union
    select line_id, file_id from invoice_lines inner join differing using (file_id)
    union
    select invoice_lines.line_id, recipients.file_id
    from raw.recipients
    inner join differing using (file_id)
    inner join invoice_lines on upper(recipients.recipient_id) = upper(invoice_lines.recipient_id)
    union
    select points.line_id, days.file_id
    from summed_points as points
    inner join account_days as days using (mprn)
    where (days.first_day > points.period_end or days.last_day < points.period_start) is not true
    union
    select points.line_id, file_id
    from raw.loss_factors as factors
    inner join differing using (file_id)
    inner join summed_points as points on upper(factors.loss_factor_code) = upper(points.loss_factor_code)
    where (factors.valid_from > points.period_end or factors.valid_to < points.period_start) is not true
    union
    select changes.line_id, file_id
    from (
        select file_id, jurisdiction, profile_date from raw.load_profiles
        union all
        select file_id, jurisdiction, profile_date from raw.timeslot_profiles
    ) as profiles
    inner join differing using (file_id)
    inner join changes on profiles.profile_date between changes.period_start and changes.period_end
    where profiles.jurisdiction = 'ROI' and changes.line_id in (select line_id from summed_points)
    union
    select changes.line_id, file_id
    from raw.meter_points as points
    inner join differing using (file_id)
    inner join changes on changes.scheme = 'ROI_PSO' and points.valid_from <= changes.period_end
    where upper(points.jurisdiction) = 'ROI'
    union
    select changes.line_id, file_id
    from stated_days
    inner join changes on changes.scheme = 'ROI_PSO' and (stated_days.first_day > changes.period_end) is not true
    union
    select changes.line_id, file_id
    from raw.sem_determinants as volumes
    inner join differing using (file_id)
    inner join changes on upper(volumes.supplier_unit) = changes.account and changes.scheme = 'SONI_SUPPLIER_TUOS'
    where (volumes.interval_start at time zone 'Europe/Dublin')::date between changes.period_start and changes.period_end
    union
    select changes.line_id, file_id
    from raw.tariff_groups as groups
    inner join differing using (file_id)
    inner join changes on upper(groups.jurisdiction) = split_part(changes.scheme, '_', 1)
    where changes.scheme in ('ROI_PSO', 'NI_PSO', 'NI_SSS', 'NI_CCL')
    union
    select changes.line_id, file_id
    from raw.tuos_determinants as codes
    inner join differing using (file_id)
    inner join changes on changes.scheme = 'ROI_TUOS' and lower(changes.charge) in (lower(codes.charge), 'vat')
    union
    select changes.line_id, file_id
    from raw.tuos_supplier_units as units
    inner join differing using (file_id)
    inner join changes on upper(changes.account) in (upper(units.supplier_unit), upper(units.vmeter_name))
    where changes.scheme = 'ROI_TUOS'
    union
    select changes.line_id, file_id
    from raw.rates
    inner join differing using (file_id)
    inner join changes on upper(rates.scheme) = changes.scheme
    where lower(changes.charge) in (lower(rates.charge), 'vat')
        and (rates.tariff is null or upper(rates.tariff) = any(changes.tariffs))
        and (upper(rates.timeslot) <> changes.timeslot) is not true
        and (rates.valid_from > changes.period_end or rates.valid_to < changes.period_start) is not true
    union
    select changes.line_id, file_id
    from raw.charges
    inner join differing using (file_id)
    inner join changes on upper(charges.scheme) = changes.scheme and lower(changes.charge) in (lower(charges.charge), 'vat')
    union
    select changes.line_id, file_id
    from raw.time_bands as bands
    inner join differing using (file_id)
    inner join changes on upper(bands.timeslot) = changes.timeslot or changes.charge = 'vat'
    union
    select changes.line_id, file_id
    from raw.holiday_periods as holidays
    inner join differing using (file_id)
    inner join changes on changes.timeslot is not null or changes.charge = 'vat'
    where (holidays.valid_from > changes.period_end or holidays.valid_to < changes.period_start) is not true
),

-- An entered invoice has one VAT line, which follows all the others.
all_causes as (
    select line_id, file_id from causes
    union
    select line_id, file_id from gb_causes
    union
    select vat.line_id, causes.file_id
    from causes
    inner join changes using (line_id)
    inner join changes as vat using (scheme, invoice_number)
    where vat.charge = 'vat' and vat.line_number is null
),

named as (
    select line_id, array_agg(files.file_name order by file_id) as file_names
    from all_causes inner join ops.files using (file_id)
    group by line_id
)

select changes.*, coalesce(named.file_names, array[]::text[]) as file_names
from changes
left join named using (line_id)
order by scheme, invoice_number, line_number, line_id
