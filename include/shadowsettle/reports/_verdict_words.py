"""Words for the codes of the findings layer. A code that changed rules have added shows as itself."""

from shadowsettle.reports.marts import Row
from shadowsettle.reports.wording import CAUSES, CHECKS, charge_name, money

NOT_CONFIRMED = "adds up, but not confirmed"

# Each kind in a few words for a table, and as a sentence.
KINDS = {
    "charge": ("wrong charge", "A charge is not what our data and rates give."),
    "tariff": ("wrong tariff", "These days were billed on a tariff that is not the one in our records."),
    "record_total": ("wrong record total", "The record's net amount is not the sum of its charges."),
    "invoice_total": ("wrong invoice total", "The invoice's total is not what stands behind it."),
    "half_hour": ("wrong half-hour", "The statement's amount for this half-hour is not what the volumes give."),
    "not_ours": ("not our account", "The account is in none of our records, so all that is billed for it is in doubt."),
    "not_supplied": ("days not ours", "Some of the days billed are days on which the meter point was not ours."),
    "adjustment": ("unexplained debit", "Nothing that we hold explains this debit adjustment."),
    "reading": ("read too high", "The read that was billed states more energy than its readings give."),
}
CERTAINTIES = {
    "exact": ("exact", "Our data gives the amount."),
    "at_least": ("at least", "Our data has a gap, and the bill is out by this much however the gap is filled."),
    "query": ("query", "It is a query, because the fault may be ours."),
}
HALF_HOUR_CAUSES = {"pir": "against the PIR", "operator": "against metering", "internal": "against our volume"}
# Why money is unconfirmed. The mart `unconfirmed_amounts` has the remedy beside each code.
REASONS = {
    "missing_data": "data is missing",
    "adjustment": "adjustments and loose credits",
    "unmatched_cancellation": "cancellations of no open line",
    "query": "lines under a query",
    "not_ours": "accounts that are not ours",
    "unknown_meter": "meters that are not ours",
    "wrong_tariff": "a tariff that is not ours",
    "several_vat_lines": "VAT that cannot be traced",
    "unknown_tariff": "a tariff without rates",
    "unknown_charge": "a charge that we cannot price",
    "unknown_timeslot": "a timeslot that we cannot price",
    "missing_rate": "a rate is missing",
    "self_checked": NOT_CONFIRMED,
    "no_statement": "a SEM statement is missing",
    "no_earlier_invoice": "an earlier SEM invoice is missing",
    "no_earlier_statement": "an earlier SEM statement is missing",
    "two_currencies": "SEM statements in two currencies",
    "no_price": "a SEM price is missing",
    "no_volume": "a SEM volume is missing",
    "market_volume_only": "only the market's volume bears it out",
    "within_bounds": "some meter points lack data",
    "under_query": "half-hours under a query",
    "superseded": "differed on an earlier statement or run",
    "earlier_difference": "puts an earlier SEM invoice right",
}


def kind_label(kind: str) -> str:
    return KINDS.get(kind, (_plain(kind),))[0]


def kind_sentence(kind: str) -> str:
    return KINDS.get(kind, ("", ""))[1]


def certainty_label(certainty: str) -> str:
    return CERTAINTIES.get(certainty, (_plain(certainty),))[0]


def certainty_sentence(certainty: str) -> str:
    return CERTAINTIES.get(certainty, ("", ""))[1]


def reason_label(reason: str) -> str:
    return REASONS.get(reason) or CHECKS.get(reason) or _plain(reason)


def what_is_wrong(finding: Row) -> str:
    """A few words for a finding, such as `energy 24H: wrong rate` or `wrong invoice total`."""
    kind, cause = finding["kind"], finding["cause"]
    is_told_by_cause = kind == "charge" and cause in CAUSES
    words = CAUSES[cause][0] if is_told_by_cause else kind_label(kind)
    if kind == "charge" and finding["certainty"] == "at_least":
        words = "outside our bounds"
    if cause == "division":
        words = "costly split of a read"
    if cause == "unbilled_excess":
        words = "read too high, and not billed"
    if kind == "half_hour":
        words = HALF_HOUR_CAUSES.get(cause, words)
        return f"{finding['charge']}, {finding['period_start']} period {finding['period']}: {words}"
    if finding["charge"] and kind not in ("record_total", "not_ours", "adjustment"):
        return f"{charge_name(finding['charge'], finding['timeslot'])}: {words}"
    return words


def result_sentence(result: Row, otherwise: str) -> str:
    """For a row of `_verdicts.result`. `otherwise` is what to say where nothing is found wrong or in doubt."""
    currency, vat = result["currency"], ", VAT included" if result["has_vat"] else ""
    wrong = [
        f"{side}charged by {'at least ' if result[f'is_{side}_at_least'] else ''}{money(amount, currency)}"
        for side in ("over", "under")
        if (amount := result[f"{side}_amount"])
    ]
    query = None if result["query_amount"] is None else f"{money(result['query_amount'], currency)} is under query"
    if not wrong:
        return f"Result: {query}{vat}." if query else f"Result: {otherwise}."
    text = f"Result: {', and '.join(wrong)}{vat}."
    if result["credited_amount"]:
        left = money(result["open_amount"], currency) if result["is_any_open"] else "nothing"
        text += f" Credits of {money(-result['credited_amount'], currency)} leave {left} open."
    return f"{text} Apart from that, {query}." if query else text


def open_amount(finding: Row) -> str:
    """What is still open, marked where it is only the least that it can be."""
    amount = money(finding["open_amount"], finding["currency"])
    return f"at least {amount}" if finding["certainty"] == "at_least" else amount


def state_label(finding: Row) -> str:
    return f"in dispute {finding['dispute_id']}" if finding["state"] == "disputed" else finding["state"]


def short_id(finding: Row) -> str:
    """The start of a finding's id, which `explain` takes."""
    return str(finding["finding_id"])[:8]


def _plain(code: str) -> str:
    return code.replace("_", " ")
