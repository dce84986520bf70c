"""What the published marts could not check, by scheme."""

import shlex
from collections.abc import Iterator
from decimal import Decimal

from shadowsettle.reports import _verdicts
from shadowsettle.reports._determinants import determinant_of
from shadowsettle.reports._portfolio import is_kept_by_messages
from shadowsettle.reports._refused import IS_FOR_THE_LINE, first_refused, refusal
from shadowsettle.reports.findings import DIFFERS
from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.sem import has_sem_marts
from shadowsettle.reports.sem_findings import sem_totals
from shadowsettle.reports.status import _unconfirmed
from shadowsettle.reports.status.gap import Gap
from shadowsettle.reports.wording import charge_name, check_clause, counted, money

# An entered invoice's lines never have a variance, so they count by their cause. Where no check gives the reason, the
# lines are grouped by what we hold for the account, and `_reason` sets that against what their determinant needs.
UNCHECKED = f"""
    select
        scheme, currency,
        case
            when blocking_check is not null then blocking_check
            when cause = 'passed_through' then cause
            when state = 'cancellation' then 'unmatched_credit'
            when charge = 'vat' then 'vat'
            when scheme in ('GB_CFD', 'GB_CM') then 'other'
        end as reason,
        determinant,
        case
            when account is null then 'portfolio'
            when starts_with(account, 'SU_') then 'supplier_unit'
            else 'meter_point'
        end as account_kind,
        missing_days is not null as has_gap,
        exists (
            select from meter_points
            where mprn = lines.account and mic_kva is null
                and daterange(valid_from, valid_to, '[]') && daterange(period_start, period_end, '[]')
        ) as lacks_mic,
        exists (select from meters where meters.mprn = lines.account) as has_meter,
        case
            when account in (select mprn from message_exceptions)
                then exists (select from message_exceptions as refused where {IS_FOR_THE_LINE})
        end as is_data_refused,
        count(*) as charge_count,
        sum(invoiced_amount) as amount,
        count(*) filter (where charge = 'vat') as vat_count,
        count(*) filter (where determinant_status = 'partial') as partial_count,
        min(array[
            invoice_number, line_number::text, account, serial_number, tariff, charge, timeslot,
            coalesce(missing_days, period_start || ' to ' || period_end), determinant, line_id::text
        ]) as example
    from invoice_variances as lines
    where {DIFFERS} and not is_cancelled and (
        cause in ('missing_data', 'not_settled', 'passed_through') or line_number is not null and variance is null
    )
    group by 1, 2, 3, 4, 5, 6, 7, 8, 9
"""
EXAMPLE = (
    "invoice",
    "line",
    "account",
    "serial_number",
    "tariff",
    "charge",
    "timeslot",
    "days",
    "determinant",
    "line_id",
)

# Why a charge is not checked, where no static-data check says so.
REASONS = {
    "unmatched_credit": "the line that is cancelled is not loaded",
    "vat": "what the VAT is due on is not known",
    "no_mic": "the meter point has no MIC",
    "no_volume": "the market's volumes are missing",
    "no_profiled_demand": "the supplier unit's profiled demand is incomplete",
    "no_meter": "the meter point has no meter",
    "no_meter_data": "meter data is missing",
    "no_meter_data_or_losses": "meter data or a loss factor is missing",
    "refused": "meter data that came was refused",
    "shared_read": "a read runs beyond the days billed, and could divide in more than one way",
    "cannot_measure": "the charge's determinant cannot measure that kind of account",
    "unmeasured": "the charge's determinant gave no quantity",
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
    "no_meter_data_or_losses": "Load the interval data of {account} for {days}, and the loss_factors of its code.",
    "shared_read": "Load the bill for the rest of that read's days, when it comes.",
    "cannot_measure": "No data will mend this. In charges, give {charge} a determinant other than {determinant}, or "
    "query the line with its sender.",
    "unmeasured": "See what the model int_determinant_{determinant} needs for {account}, {days}.",
}
# The shipped determinants that measure a supplier unit from data, and what they then lack.
_UNIT_REASONS = {"statement_energy": "no_volume", "loss_adjusted_energy": "no_profiled_demand"}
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
    has_findings = _verdicts.has_findings(marts)
    for row in _by_reason(marts):
        if not (has_findings and row["reason"] == "other" and row["scheme"] in _unconfirmed.SCHEMES):
            yield _unchecked(marts, row)
    if has_findings:
        yield from _unconfirmed.gaps(marts)
    elif has_sem_marts(marts):
        yield from _sem(sem_totals(marts, tolerance))
    for query, what, step in COUNTS:
        yield from (Gap(what.format(**row), step) for row in marts.execute(query).fetchall() if row["count"])


def _by_reason(marts: Marts) -> list[Row]:
    """One row for each scheme, currency and reason, with its first example. In a scheme the most money is first."""
    merged: dict[tuple[str, ...], Row] = {}
    rows = marts.execute(UNCHECKED).fetchall()
    for row in sorted(rows, key=lambda row: [word or "" for word in row["example"]]):
        row["reason"] = row["reason"] or _reason(marts, row)
        first = merged.setdefault((row["scheme"], row["currency"], row["reason"]), row)
        for column in ("charge_count", "vat_count", "partial_count", "amount") if first is not row else ():
            if row[column] is not None:
                first[column] = (first[column] or 0) + row[column]
    return sorted(merged.values(), key=lambda row: (row["scheme"], -abs(row["amount"] or 0), row["reason"]))


def _reason(marts: Marts, row: Row) -> str:
    """Goes by what the determinant declares, so that the advice also holds for a determinant of the user's own."""
    needs = determinant_of(marts, row)
    if not needs.account_kinds:
        return "other"
    if row["account_kind"] not in needs.account_kinds:
        return "cannot_measure"
    if row["account_kind"] == "supplier_unit":
        return _UNIT_REASONS.get(row["determinant"], "unmeasured")
    if row["account_kind"] == "portfolio":
        return "other"
    if needs.needs_mic and row["lacks_mic"]:
        return "no_mic"
    if not needs.registers and not needs.read_units:
        return "unmeasured"
    if not row["has_gap"]:
        return "shared_read"
    if row["is_data_refused"]:
        return "refused"
    if not row["has_meter"]:
        return "no_meter"
    return "no_meter_data_or_losses" if needs.needs_loss_factors else "no_meter_data"


def _unchecked(marts: Marts, row: Row) -> Gap:
    reason, charges = row["reason"], counted(row["charge_count"], "charge")
    if row["amount"] is not None:
        basis = {0: "before VAT", row["charge_count"]: "of VAT"}.get(row["vat_count"], "with VAT")
        charges += f" ({money(row['amount'], row['currency'])} {basis})"
    if reason == "passed_through":
        return Gap(f"{row['scheme']}: adjustments cannot be worked out again, so are not confirmed: {charges}.")
    example = dict(zip(EXAMPLE, row["example"], strict=True))
    explain = shlex.join(word for word in (example["invoice"], example["line"]) if word)
    step = f"{_step(marts, reason, example)} See: shadowsettle explain {explain}".strip()
    if row["charge_count"] > 1:
        step += "\n   That is the first. For all of them: shadowsettle export invoice_variances"
    checked = "not checked in full" if row["partial_count"] else "not checked"
    return Gap(f"{row['scheme']}: {charges} {checked}, because {REASONS.get(reason) or check_clause(reason)}.", step)


def _step(marts: Marts, reason: str, example: Row) -> str:
    if reason == "refused":
        return refusal(first_refused(marts, example["line_id"]))
    words = {key: value or "(blank)" for key, value in example.items()}
    steps = STEPS_BY_MESSAGE if reason in STEPS_BY_MESSAGE and is_kept_by_messages(marts, example["account"]) else STEPS
    step = steps.get(reason, "").format(name=charge_name(example["charge"], example["timeslot"]), **words)
    if reason in ("unknown_meter_point", "unknown_supplier_unit"):
        step += " Or, if it was never ours, dispute it."
    return step


def _sem(totals: list[Row]) -> Iterator[Gap]:
    """For marts of older rules, which have no findings."""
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
