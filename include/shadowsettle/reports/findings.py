"""The queries for the money at stake and for what needs attention, which the summary and the desk both show."""

from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.wording import cause_label, check_clause

# Nearly every line agrees, so no query reads those. An index can serve these two ranges, but not `<>`.
DIFFERS = "(cause < 'match' or cause > 'match')"

# An entered invoice states only its net total, so it counts whole. Its lines have no numbers and no invoiced amounts.
TOTALS = f"""
    with differing as (
        select
            invoice_id,
            count(*) as line_count,
            sum(variance) filter (where not is_cancelled and variance > 0) as overcharged,
            -sum(variance) filter (where not is_cancelled and variance < 0) as undercharged
        from invoice_variances
        where {DIFFERS} and line_number is not null
        group by invoice_id
    ),
    totals as (
        select
            currency, is_entered, scheme in ('GB_CFD', 'GB_CM') as is_gb,
            invoices.line_count as item_count,
            invoices.line_count - coalesce(differing.line_count, 0) as match_count,
            coalesce(invoiced_net, 0) + coalesce(invoiced_vat, 0) as invoiced,
            overcharged, undercharged
        from invoices
        left join differing using (invoice_id)
        where not is_entered and invoices.line_count > 0
        union all
        select
            currency, is_entered, false, 1, (abs(open_variance) <= %(tolerance)s)::integer, invoiced_net,
            case when open_variance > %(tolerance)s then open_variance end,
            case when -open_variance > %(tolerance)s then -open_variance end
        from invoices
        where is_entered and invoiced_net is not null
    )
    select
        currency, is_entered, is_gb,
        count(*) as invoice_count,
        sum(item_count)::bigint as item_count,
        coalesce(sum(match_count), 0)::bigint as match_count,
        sum(invoiced) as invoiced,
        coalesce(sum(overcharged), 0) as overcharged,
        coalesce(sum(undercharged), 0) as undercharged
    from totals
    group by currency, is_entered, is_gb
    order by currency, is_entered, is_gb
"""

# A finding is a line of a backing sheet, VAT and all, or an entered invoice's net total.
# A line is named for its biggest charge other than VAT. Each currency is ranked on its own.
FINDINGS = f"""
    with findings as (
        select
            invoice_number, line_number, account, currency,
            sum(variance) as variance,
            (array_agg(cause order by charge = 'vat', abs(variance) desc, charge))[1] as cause
        from invoice_variances
        where {DIFFERS} and not is_cancelled and variance <> 0
        group by invoice_id, invoice_number, line_number, account, currency
        union all
        select invoice_number, null, null, currency, open_variance, 'net_total'
        from invoices
        where is_entered and abs(open_variance) > %(tolerance)s
    ),
    ranked as (
        select
            *,
            row_number() over (partition by currency order by abs(variance) desc, invoice_number, line_number) as place,
            count(*) over (partition by currency) as finding_count
        from findings
    )
    select * from ranked where place <= %(limit)s order by currency, place
"""

UNCHECKED = f"""
    select
        currency, cause, blocking_check,
        state = 'cancellation' and cause = 'missing_data' as is_unmatched_credit,
        count(*) as charge_count,
        sum(abs(invoiced_amount)) as amount
    from invoice_variances
    where {DIFFERS} and line_number is not null and (variance is null or cause = 'passed_through')
    group by 1, 2, 3, 4
    union all
    select
        currency, case when invoiced_net is null then 'no_total' else 'open_total' end, null, false,
        count(*), sum(abs(invoiced_net))
    from invoices
    where is_entered and (invoiced_net is null or open_variance is null)
    group by 1, 2
    order by currency, amount desc nulls last, cause, blocking_check
"""
UNCHECKED_CAUSES = {
    "missing_data": "meter data is missing",
    "no_total": "an entered invoice has no net total",
    "open_total": "an entered invoice lacks data or a rate",
}

TARIFFS = """
    select
        account, tariff, our_tariff, currency,
        sum(tariff_variance) as tariff_variance,
        count(*) over () as account_count
    from invoice_variances
    where tariff_variance is not null and (invoice_id, account) in (
        select invoice_id, account from account_variances where check_name = 'wrong_tariff'
    )
    group by account, tariff, our_tariff, currency
    order by abs(sum(tariff_variance)) desc, account
    limit %s
"""

WITHDRAWN_READS = """
    select mprn, period_end, invoice_number, sum(consumption) as kwh, count(*) over () as read_count
    from meter_reads as withdrawn
    where status = 'withdrawn' and invoice_number is not null and unit = 'KWH' and not is_export and not exists (
        select from register_reads as live
        where live.status = 'live' and not live.is_export
            and (live.mprn, live.timeslot, live.unit) = (withdrawn.mprn, withdrawn.timeslot, withdrawn.unit)
            and live.period_start <= withdrawn.period_end and live.period_end >= withdrawn.period_start
    )
    group by message_id, mprn, period_end, invoice_number
    order by kwh desc, mprn, period_end
    limit %s
"""

GB_CHECKS = """
    select distinct on (check_name)
        check_name, invoice_number, line_number, count(*) over (partition by check_name) as record_count
    from emr_findings
    order by check_name, invoice_number, line_number
"""

# Those still to come, nearest first, and then those that passed last.
DEADLINES = """
    select
        error_invoice_number, party_id, dispute_by, dispute_by - today as days_left,
        sum(variance) as overcharge,
        count(*) over () as invoice_count
    from emr_lines
    cross join cast(now() at time zone 'Europe/London' as date) as today
    where not is_cancelled and cause <> 'match' and variance > 0
    group by scheme, party_id, error_invoice_number, dispute_by, today
    order by dispute_by < today, abs(dispute_by - today), error_invoice_number, party_id
    limit %s
"""

EXCEPTIONS = """
    select exception, count(*) as message_count
    from message_exceptions
    where not is_ignored
    group by exception
    order by message_count desc, exception
"""


def why_unchecked(row: Row) -> str:
    if row["cause"] == "passed_through":
        return "an adjustment, taken as invoiced"
    if row["blocking_check"]:
        return check_clause(row["blocking_check"])
    if row["is_unmatched_credit"]:
        return "it cancels a line that we do not have"
    return UNCHECKED_CAUSES.get(row["cause"]) or cause_label(row["cause"])


def has_gb_marts(marts: Marts) -> bool:
    return marts.execute("select where to_regclass('emr_lines') is not null").rowcount > 0
