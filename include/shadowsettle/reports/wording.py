"""How the reports write numbers, causes and checks."""

from datetime import date
from decimal import MAX_EMAX, MAX_PREC, ROUND_HALF_UP, Context, Decimal

CURRENCY_SIGNS = {"EUR": "€", "GBP": "£"}
# Python's usual 28 digits are too few for a product of large figures, or for one stored before there were limits.
_ANY_SIZE = Context(prec=MAX_PREC, Emax=MAX_EMAX, rounding=ROUND_HALF_UP)

# Each cause in a few words for a table, and as a sentence.
CAUSES = {
    "match": ("agrees", "The invoice agrees with our figure, within the tolerance."),
    "quantity": ("wrong quantity", "The invoiced quantity is not the one that our records give."),
    "rate": ("wrong rate", "The quantities do not differ, but the amount is not what the rates give."),
    "arithmetic": ("wrong sum", "The invoice's own quantity times its own rate is not its amount."),
    "previously_billed": ("wrong earlier sum", "What the line takes off for earlier runs is not what they billed."),
    "duplicate": ("billed twice", "The same charge for the same days has been billed before, so nothing is due."),
    "overlap": ("days billed twice", "An earlier line has billed some of these days. Only the others are due."),
    "cancellation": ("wrong credit", "The credit is not for the amount that was billed."),
    "passed_through": ("adjustment", "An adjustment cannot be worked out again, so it is taken as invoiced."),
    "missing_data": ("data is missing", "Not checked: we lack data that this charge needs."),
    "not_settled": ("not settled", "Not checked: our reference data cannot price this charge."),
    "estimate": ("estimate", "The invoice has no backing sheet, so this is our estimate."),
    "header_total": ("wrong header total", "The total in the invoice's header is not the sum of its lines."),
    "control_total": ("wrong control total", "The sheet's control total is not the sum of its records."),
    "net_total": ("wrong net total", "The entered net total is not the sum of our lines."),
    "internal_volume": ("against our volume", "The statement is not what our own volume gives."),
    "operator_volume": ("against metering", "The statement is not what the meter operator's volume gives."),
    "pir_volume": ("against the PIR", "The statement is not what the market's own volume gives."),
}

CHECKS = {
    "unknown_meter_point": "the MPRN is not in our meter points",
    "unknown_recipient": "the recipient id is not one of ours on the invoice date",
    "unknown_supplier_unit": "the supplier unit is not one of ours",
    "unknown_meter": "the meter is not in our meters",
    "unknown_tariff": "none of our rates names the tariff",
    "unknown_charge": "the charge has no determinant or no rate",
    "unknown_timeslot": "the timeslot has no rate or no time band",
    "missing_rate": "a day has no rate",
    "not_supplied": "we did not supply the meter point on every day billed",
    "wrong_jurisdiction": "the meter point is in another jurisdiction",
    "wrong_recipient": "the meter point belongs to another participant",
    "wrong_tariff": "the invoice's tariff is not ours",
    "wrong_mic": "the invoice's MIC is not ours",
    "overlapping_period": "some days were billed before",
}


def cause_label(cause: str) -> str:
    """A few words for the cause. One that a changed model has added shows as its code."""
    return CAUSES.get(cause, (cause, cause))[0]


def cause_sentence(cause: str) -> str:
    """A sentence for the cause."""
    return CAUSES.get(cause, (cause, cause))[1]


def check_clause(check: str) -> str:
    """What a failed static-data check means."""
    return CHECKS.get(check, check)


def money(amount: Decimal | None, currency: str | None) -> str:
    """An amount to the cent, with its currency's sign."""
    if amount is None:
        return "unknown"
    cents = _rounded(amount, 2)
    sign = CURRENCY_SIGNS.get(currency, f"{currency} ") if currency else ""
    return f"{'-' if cents < 0 else ''}{sign}{cents.copy_abs():,f}"


def number(value: Decimal | int | None, places: int = 6) -> str:
    """A number to at most so many decimal places, without trailing zeros."""
    if value is None:
        return "unknown"
    return f"{_rounded(value, places).normalize(_ANY_SIZE):,f}"


def _rounded(value: Decimal | int, places: int) -> Decimal:
    """Half up, and never a negative zero."""
    return _ANY_SIZE.plus(_ANY_SIZE.quantize(Decimal(value), Decimal(1).scaleb(-places)))


def counted(count: int, noun: str) -> str:
    """Such as `1 charge` or `1,200 charges`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def period(first: date, last: date) -> str:
    """A range of days, both included."""
    return str(first) if first == last else f"{first} to {last}"


def is_supplier_unit(account: str | None) -> bool:
    """Whether the account is one of the market's supplier units, which has no meters of its own."""
    return account is not None and account.startswith("SU_")


def charge_name(charge: str, timeslot: str | None) -> str:
    """Such as `energy 00D` or `standing`."""
    return f"{charge} {timeslot}" if timeslot else charge


def verdict(variance: Decimal, currency: str) -> str:
    """Which way a variance goes, and its size."""
    if not variance:
        return "no difference"
    return f"{'overcharged' if variance > 0 else 'undercharged'} by {money(abs(variance), currency)}"
