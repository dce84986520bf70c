"""The pages' Jinja environment. Everything is escaped, and an unknown figure is a dash, never a zero."""

from datetime import datetime
from decimal import Decimal

from jinja2 import Environment, PackageLoader, StrictUndefined

from shadowsettle.reports import _verdict_words, wording
from shadowsettle.warehouse.builds.scope import IRISH_TIME

UNKNOWN = "\N{EN DASH}"


def money(amount: Decimal | None, currency: str | None = None) -> str:
    return UNKNOWN if amount is None else wording.money(amount, currency)


def number(value: Decimal | int | None, places: int = 3, *, keep_zeros: bool = False) -> str:
    if value is None:
        return UNKNOWN
    text = f"{wording._rounded(value, places):,f}"
    return text if keep_zeros or "." not in text else text.rstrip("0").rstrip(".")


def percent(value: Decimal | None) -> str:
    return UNKNOWN if value is None else f"{number(value, 2)}%"


def _negated(value: Decimal | None) -> Decimal | None:
    return None if value is None else value.copy_negate()


def moment(value: datetime | None) -> str:
    return UNKNOWN if value is None else f"{value.astimezone(IRISH_TIME):%Y-%m-%d %H:%M}"


def words(code: str | None) -> str:
    return (code or "").replace("_", " ")


templates = Environment(
    loader=PackageLoader("shadowsettle.desk"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    finalize=lambda value: "" if value is None else value,
)
templates.filters |= {"money": money, "number": number, "percent": percent, "moment": moment, "words": words}
templates.filters["negated"] = _negated
templates.globals |= {"verdict_words": _verdict_words, "wording": wording}
