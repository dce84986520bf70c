"""What the published marts could not check, by scheme."""

import shlex
from collections.abc import Iterator
from decimal import Decimal

from shadowsettle.reports._portfolio import is_kept_by_messages
from shadowsettle.reports.findings import DIFFERS
from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.sem import has_sem_marts
from shadowsettle.reports.sem_findings import sem_totals
from shadowsettle.reports.status.gap import Gap
from shadowsettle.reports.wording import charge_name, check_clause, counted, money

# An entered invoice's lines never have a variance, so they count by their cause.
UNCHECKED = f"""
    select
        scheme, currency,
        case
            when blocking_check is not null then blocking_check
            when cause = 'passed_through' then cause
            when state = 'cancellation' then 'unmatched_credit'
            when charge = 'vat' then 'vat'
            when scheme in ('GB_CFD', 'GB_CM') then 'other'
            when determinant = 'capacity' then 'no_mic'
            when determinant = 'statement_energy' then 'no_volume'
            when starts_with(account, 'SU_') then 'no_profiled_demand'
            when account is null then 'other'
            when not exists (select from meters where meters.mprn = lines.account) then 'no_meter'
            else 'no_meter_data'
        end as reason,
        count(*) as charge_count,
        sum(abs(invoiced_amount)) as amount,
        min(array[
            invoice_number, line_number::text, account, serial_number, tariff, charge, timeslot,
            coalesce(missing_days, period_start || ' to ' || period_end)
        ]) as example
    from invoice_variances as lines
    where {DIFFERS} and (
        cause in ('missing_data', 'not_settled', 'passed_through') or line_number is not null and variance is null
    )
    group by 1, 2, 3
    order by scheme, amount desc nulls last, reason
"""
EXAMPLE = ("invoice", "line", "account", "serial_number", "tariff", "charge", "timeslot", "days")

# Why a charge is not checked, where no static-data check says so.
REASONS = {
    "unmatched_credit": "the line that is cancelled is not loaded",
    "vat": "what the VAT is due on is not known",
    "no_mic": "the meter point has no MIC",
    "no_volume": "the market's volumes are missing",
    "no_profiled_demand": "the supplier unit's profiled demand is incomplete",
    "no_meter": "the meter point has no meter",
    "no_meter_data": "meter data is missing",
    "other": "data is missing",
}
STEPS = {
    "unknown_meter_point": "Add {account} to meter_points.",
    "unknown_supplier_unit": "Add {account} to supplier_units, or map it in tuos_supplier_units.",
    "unknown_recipient": "Add the invoice's recipient id to recipients.",
    "unknown_meter": "Add meter {serial_number} of {account} to meters.",
    "unknown_tariff": "Add tariff {tariff} to rates. For a levy, give {account}'s tariff a row in tariff_groups.",
    "unknown_charge": "Add {charge} on tariff {tariff} to rates, and to charges if it is new.",
    "unknown_timeslot": "Add {name} on tariff {tariff} to rates, and {timeslot} to time_bands if it is new.",
    "missing_rate": "Add {name} to rates, for {days}.",
    "unmatched_credit": "Load the earlier bill for {account}, {days}.",
    "vat": "Settle the charges that it taxes.",
    "no_mic": "Give {account} its mic_kva in meter_points.",
    "no_volume": "Load sem_determinants for {account}, {days}.",
    "no_profiled_demand": "Load the usage factors, load profiles and loss_factors for {account}, {days}.",
    "no_meter": "Add the meter of {account} to meters, and load its data for {days}.",
    "no_meter_data": "Load the reads or interval data of {account} for {days}.",
}
# Where messages keep the portfolio, a typed meter point row would overrule them, so the message is asked for.
STEPS_BY_MESSAGE = {
    "unknown_meter_point": "Load the registration (101 or 105) of {account}, or add it to meter_points.",
    "unknown_meter": "Load the 320, 331 or 332 that names meter {serial_number} of {account}, or add it to meters.",
    "no_mic": "Load a 301 that gives the MIC of {account} for {days}.",
    "no_meter": "Load the 320, 331 or 332 that names the meter of {account}, and its data for {days}.",
}

# Each query counts something that is left unchecked or unused, by scheme where there is one.
COUNTS = (
    (
        "select scheme, count(*) from invoices where is_entered and invoiced_net is null group by 1 order by 1",
        "{scheme}: entered invoices with no net total to check: {count:,}.",
        "Give each its invoiced_net in entered_invoices.",
    ),
    (
        "select scheme, count(*) from invoices where line_count = 0 group by 1 order by 1",
        "{scheme}: invoices with no line to check: {count:,}.",
        "For an entered one, check its recipient, its period and your meter_points: shadowsettle export invoices",
    ),
    (
        "select scheme, sum(skipped_count) as count from emr_check_coverage group by 1 order by 1",
        "{scheme}: checks skipped for lack of data: {count:,}.",
        "Load gb_demand, cfd_generation, bank_rates, rates or earlier bills: shadowsettle export emr_check_coverage",
    ),
    (
        "select count(distinct invoice_number) from sem_invoice_variances where missing_day_count > 0",
        "SEM: invoices that lack some days' statements: {count:,}.",
        "Load their sem_statements. For the invoices: shadowsettle sem",
    ),
    (
        "select count(*) from message_exceptions where not is_ignored",
        "Meter messages that disagree with the reference data, and are not used: {count:,}.",
        "Each says what to correct: shadowsettle export message_exceptions",
    ),
    (
        "select count(*) from aggregate_exceptions",
        "Aggregated messages that are not used: {count:,}.",
        "Each says what to correct: shadowsettle export aggregate_exceptions",
    ),
)


def gaps(marts: Marts, tolerance: Decimal) -> Iterator[Gap]:
    for row in marts.execute(UNCHECKED).fetchall():
        yield _unchecked(marts, row)
    if has_sem_marts(marts):
        yield from _sem(sem_totals(marts, tolerance))
    for query, what, step in COUNTS:
        yield from (Gap(what.format(**row), step) for row in marts.execute(query).fetchall() if row["count"])


def _unchecked(marts: Marts, row: Row) -> Gap:
    reason, charges = row["reason"], counted(row["charge_count"], "charge")
    if row["amount"] is not None:
        charges += f" ({money(row['amount'], row['currency'])})"
    if reason == "passed_through":
        return Gap(f"{row['scheme']}: adjustments cannot be checked, and are taken as invoiced: {charges}.")
    example = dict(zip(EXAMPLE, row["example"], strict=True))
    words = {key: value or "(blank)" for key, value in example.items()}
    steps = STEPS_BY_MESSAGE if reason in STEPS_BY_MESSAGE and is_kept_by_messages(marts, example["account"]) else STEPS
    step = steps.get(reason, "").format(name=charge_name(example["charge"], example["timeslot"]), **words)
    explain = shlex.join(word for word in (example["invoice"], example["line"]) if word)
    step = f"{step} See: shadowsettle explain {explain}".strip()
    if row["charge_count"] > 1:
        step += "\n   That is the first. For all of them: shadowsettle export invoice_variances"
    return Gap(f"{row['scheme']}: {charges} not checked, because {REASONS.get(reason) or check_clause(reason)}.", step)


def _sem(totals: list[Row]) -> Iterator[Gap]:
    if count := sum(row["unchecked_count"] for row in totals):
        yield Gap(
            f"SEM: {counted(count, 'half-hour')} not checked, for want of a price or a volume.",
            "Load sem_prices and sem_determinants. See: shadowsettle sem --by day",
        )
    if count := sum(row["without_ours_count"] for row in totals):
        yield Gap(
            f"SEM: {counted(count, 'half-hour')} checked only against the operator or the PIR, as our data is partial.",
            "Load meter data, load profiles, loss_factors and the settlement_calendar: shadowsettle export net_demand",
        )
