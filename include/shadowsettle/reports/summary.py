"""The summary after a run: the money at stake, the biggest findings, and what could not be checked."""

import shlex
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import groupby
from operator import itemgetter

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from shadowsettle.reports.marts import Marts, Row, open_marts
from shadowsettle.reports.sem import has_sem_marts
from shadowsettle.reports.sem_findings import sem_findings, sem_totals
from shadowsettle.reports.sem_table import SIDE_NAMES
from shadowsettle.reports.wording import cause_label, check_clause, counted, money, number
from shadowsettle.settings import Settings
from shadowsettle.warehouse.scope import Scope

FINDINGS_SHOWN = 10
TARIFFS_SHOWN = 5
READS_SHOWN = 5
HALF_HOURS_SHOWN = 5
DEADLINES_SHOWN = 5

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


def print_summary(settings: Settings, console: Console, scope: Scope | None = None) -> None:
    """Print what the published marts have found."""
    scope = scope or Scope()
    with open_marts(settings, scope.schema) as marts:
        if marts is None:
            console.print("Nothing has been settled yet.")
            return
        _print_totals(marts, console, settings.tolerance)
        findings = marts.execute(FINDINGS, {"tolerance": settings.tolerance, "limit": FINDINGS_SHOWN}).fetchall()
        for currency, in_currency in groupby(findings, itemgetter("currency")):
            _print_findings(list(in_currency), currency, console)
        _print_unchecked(marts, console)
        _print_withdrawn_reads(marts, console)
        _print_tariffs(marts, console)
        _print_gb(marts, console)
        if has_sem_marts(marts):
            _print_sem(marts, console, settings.tolerance)
        _print_exceptions(marts, console)
    if findings:
        top = findings[0]
        words = (top["invoice_number"], top["line_number"], *scope.options)
        command = shlex.join(str(word) for word in words if word is not None)
        console.print("\nFor the working behind the biggest finding:")
        console.print(Text(f"  shadowsettle explain {command}", style="bold"), soft_wrap=True)


def _print_totals(marts: Marts, console: Console, tolerance: Decimal) -> None:
    totals = marts.execute(TOTALS, {"tolerance": tolerance}).fetchall()
    if not totals:
        console.print("No network invoice with amounts has been loaded yet.")
    for currency, group in groupby(totals, itemgetter("currency")):
        rows = list(group)
        over, under = (money(sum(row[key] for row in rows), currency) for key in ("overcharged", "undercharged"))
        console.print()
        console.print(Text.assemble((f"Overcharged {over}", "bold red"), ", ", (f"undercharged {under}", "bold")))
        for word, row in zip(("of", "and", "and"), rows, strict=False):
            console.print(Text(f"{word} {_invoiced(row)} that agree: {row['match_count']:,} of {row['item_count']:,}."))


def _invoiced(row: Row) -> str:
    amount = money(row["invoiced"], row["currency"])
    if row["is_entered"]:
        return f"{amount} before VAT on {counted(row['invoice_count'], 'entered invoice')}. Totals"
    if row["is_gb"]:
        return f"{amount} on {counted(row['invoice_count'], 'GB invoice')}. Charges"
    return f"{amount} with any VAT on {counted(row['invoice_count'], 'invoice')}. Charges"


def _print_findings(findings: list[Row], currency: str, console: Console) -> None:
    rows = (
        (
            row["invoice_number"],
            row["line_number"],
            row["account"],
            cause_label(row["cause"]),
            money(row["variance"], row["currency"]),
        )
        for row in findings
    )
    title = f"Biggest findings in {currency} ({len(findings)} of {findings[0]['finding_count']:,})"
    _print_table(console, title, ("Invoice", "Line", "Account", "Cause", "Overcharge"), rows)


def _print_unchecked(marts: Marts, console: Console) -> None:
    if unchecked := marts.execute(UNCHECKED).fetchall():
        rows = (
            (why_unchecked(row), f"{row['charge_count']:,}", money(row["amount"], row["currency"])) for row in unchecked
        )
        _print_table(console, "Could not be checked", ("Why", "Charges", "Invoiced"), rows)


def why_unchecked(row: Row) -> str:
    if row["cause"] == "passed_through":
        return "an adjustment, taken as invoiced"
    if row["blocking_check"]:
        return check_clause(row["blocking_check"])
    if row["is_unmatched_credit"]:
        return "it cancels a line that we do not have"
    return UNCHECKED_CAUSES.get(row["cause"]) or cause_label(row["cause"])


def _print_withdrawn_reads(marts: Marts, console: Console) -> None:
    if reads := marts.execute(WITHDRAWN_READS, [READS_SHOWN]).fetchall():
        rows = ((row["mprn"], row["period_end"], row["invoice_number"], number(row["kwh"], 3)) for row in reads)
        title = f"Reads withdrawn and not replaced, but still billed ({len(reads)} of {reads[0]['read_count']:,})"
        _print_table(console, title, ("Account", "Read on", "Invoice", "kWh"), rows)


def _print_tariffs(marts: Marts, console: Console) -> None:
    if tariffs := marts.execute(TARIFFS, [TARIFFS_SHOWN]).fetchall():
        rows = (
            (row["account"], row["tariff"], row["our_tariff"], money(row["tariff_variance"], row["currency"]))
            for row in tariffs
        )
        title = (
            f"Billed on another tariff than ours, not counted above ({len(tariffs)} of {tariffs[0]['account_count']:,})"
        )
        _print_table(console, title, ("Account", "Billed on", "Ours", "Extra before VAT"), rows)


def _print_gb(marts: Marts, console: Console) -> None:
    if not marts.execute("select 1 where to_regclass('emr_lines') is not null").fetchone():
        return
    if checks := marts.execute(GB_CHECKS).fetchall():
        failed = (
            (row["check_name"], row["invoice_number"], row["line_number"], f"{row['record_count']:,}") for row in checks
        )
        title = "GB checks that failed (shadowsettle export emr_findings)"
        _print_table(console, title, ("Check", "First on", "Line", "Records"), failed)
    if deadlines := marts.execute(DEADLINES, [DEADLINES_SHOWN]).fetchall():
        rows = (
            (
                row["error_invoice_number"],
                row["party_id"],
                row["dispute_by"],
                "passed" if row["days_left"] < 0 else row["days_left"],
                money(row["overcharge"], "GBP"),
            )
            for row in deadlines
        )
        title = f"Nearest GB dispute deadlines ({len(deadlines)} of {deadlines[0]['invoice_count']:,})"
        _print_table(console, title, ("Invoice", "Account", "Dispute by", "Days left", "Overcharge"), rows)


def _print_sem(marts: Marts, console: Console, tolerance: Decimal) -> None:
    totals = sem_totals(marts, tolerance)
    for row in totals:
        over, under, billed = (money(row[key], row["currency"]) for key in ("overcharged", "undercharged", "billed"))
        console.print()
        console.print(Text.assemble((f"SEM: overcharged {over}", "bold red"), ", ", (f"undercharged {under}", "bold")))
        console.print(Text(f"of {billed} on the newest statements for {counted(row['half_hour_count'], 'half-hour')}."))
        if count := row["without_ours_count"]:
            console.print(f"Checked only against the operator or the PIR, as our data is partial: {count:,}.")
        if count := row["unchecked_count"]:
            console.print(f"With an amount that could not be checked, for want of a price or a volume: {count:,}.")
    if totals and (findings := sem_findings(marts, tolerance, HALF_HOURS_SHOWN)):
        rows = (
            (
                row["supplier_unit"],
                row["settlement_date"],
                row["period"],
                row["statements"],
                ", ".join(SIDE_NAMES[side] for side in row["sides"]),
                money(row["overcharge"], row["currency"]),
            )
            for row in findings
        )
        title = f"Biggest half-hours ({len(findings)} of {findings[0]['finding_count']:,})"
        _print_table(console, title, ("Unit", "Day", "Period", "Statement", "Against", "Overcharge"), rows)


def _print_exceptions(marts: Marts, console: Console) -> None:
    if exceptions := marts.execute(EXCEPTIONS).fetchall():
        rows = ((row["exception"], f"{row['message_count']:,}") for row in exceptions)
        title = "Meter messages not used (shadowsettle export message_exceptions)"
        _print_table(console, title, ("Exception", "Messages"), rows)


def _print_table(console: Console, title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Cells go in as Text, because they come from files and must never be read as markup."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for heading in headings:
        is_figure = heading in (headings[-1], "Line", "Charges", "Period")
        table.add_column(heading, justify="right" if is_figure else "left", overflow="fold")
    for row in rows:
        table.add_row(*(Text("" if cell is None else str(cell)) for cell in row))
    console.print()
    console.print(Text(title, style="bold"))
    console.print(table)
