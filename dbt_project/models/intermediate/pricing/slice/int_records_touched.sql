-- The records to price again. A whole record goes together, because its VAT depends on all of its lines.
{{ config(meta={'need_not_follow': {
    'int_invoices': 'Lines carry the columns of their invoice, so they change with it. Those of GB are added below.',
    'int_exchange_days': 'It changes only with the meters or the interval data of the same meter point and day.',
}}) }}

with lines as not materialized (
    select * from {{ ref('int_invoice_lines') }}
    where {{ is_update() }}
),

losses as (
    select
        from_date,
        to_date
    from {{ changes(ref('int_loss_factors')) }}
    union
    select
        from_date,
        to_date
    from {{ ref('int_loss_factors') }}
    where timeslot in (select changes.timeslot from {{ changes(ref('int_time_bands')) }})
),

rates as (
    select
        scheme,
        tariff,
        charge,
        from_date,
        to_date
    from {{ changes(ref('int_rates')) }}
    union
    -- When a tariff gains its first rate for a charge or loses its last, the reason why a line cannot be priced may
    -- change, whatever the line's dates.
    select
        scheme,
        tariff,
        null,
        {{ first_day() }},
        {{ last_day() }}
    from {{ changes(ref('int_charges_rated')) }}
    union
    select
        scheme,
        '',
        charge,
        {{ first_day() }},
        {{ last_day() }}
    from {{ changes(ref('int_charges')) }}
    union
    select
        charges.scheme,
        '',
        charges.charge,
        losses.from_date,
        losses.to_date
    from {{ ref('int_charges') }} as charges
    inner join {{ ref('int_determinants') }} as determinants on charges.determinant = determinants.determinant
    cross join losses
    where determinants.needs_loss_factors
),

rated as not materialized (
    select
        lines.*,
        rates.tariff as rate_tariff
    from lines
    inner join rates on lines.scheme = rates.scheme and lines.charge_code = coalesce(rates.charge, lines.charge_code)
    where
        exists (select any_rate.scheme from rates as any_rate)
        and case
            when lines.charge_code = 'vat' then lines.invoice_date between rates.from_date and rates.to_date
            else lines.period_end >= rates.from_date and lines.period_start <= rates.to_date
        end
),

changed as materialized (
    select
        record_id,
        invoice_id
    from {{ changes(ref('int_sheet_lines')) }}
    union
    select
        record_id,
        invoice_id
    from {{ changes(ref('int_generated_lines')) }}
    union
    select
        line_id,
        invoice_id
    from {{ changes(ref('int_emr_lines')) }}
    union
    -- A GB line does not hold its invoice's file or date, and is published with them.
    select
        line_id,
        invoice_id
    from {{ ref('int_emr_lines') }}
    where {{ is_update() }} and invoice_id in (select changes.invoice_id from {{ changes(ref('int_emr_invoices')) }})
    union
    select
        record_id,
        invoice_id
    from {{ changes(ref('int_cancellations')) }}
    union
    select
        record_id,
        invoice_id
    from {{ changes(ref('int_record_differences')) }}
    union
    select
        lines.record_id,
        lines.invoice_id
    from lines
    inner join {{ ref('int_account_days_changed') }} as changed
        on
            lines.account = changed.account
            and lines.period_end >= changed.from_date
            and lines.period_start <= changed.to_date
    union
    select
        record_id,
        invoice_id
    from rated
    where rate_tariff in ('', upper(tariff))
    union
    -- A line is also priced at our tariff, where that is another.
    select
        rated.record_id,
        rated.invoice_id
    from rated
    inner join {{ ref('int_meter_points') }} as ours on rated.account = ours.mprn
    where rated.rate_tariff in (ours.duos_tariff, ours.tuos_tariff)
    union
    select
        record_id,
        invoice_id
    from lines
    where
        exists (select 1 from {{ changes(ref('int_time_bands')) }})
        and timeslot in (select changes.timeslot from {{ changes(ref('int_time_bands')) }})
),

-- Lines that share reads are divided together, so all of an account's are priced again with any one of them.
linked as (
    {{ records_sharing_reads('changed') }}
)

select * from changed
union all
select * from linked
where not exists (
    select 1 from changed
    where changed.record_id = linked.record_id
)
