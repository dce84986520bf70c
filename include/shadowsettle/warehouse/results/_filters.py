"""The filters that `findings`, `export` and the desk share, and the SQL condition that they make on a mart."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal

from psycopg.sql import SQL, Composable, Identifier, Literal

from shadowsettle.errors import UsageError

# The columns that each filter can use. The first that a mart has is taken.
COLUMNS = {
    "month": ("month_start", "period_end", "settlement_date", "read_date"),
    "scheme": ("scheme",),
    "invoice": ("invoice_number",),
    "account": ("account", "mprn", "supplier_unit", "party_id"),
    "kind": ("kind",),
    "certainty": ("certainty",),
    "state": ("state",),
    "min_amount": ("amount", "variance", "open_amount"),
    "max_amount": ("amount", "variance", "open_amount"),
}
_MONTH = re.compile(r"([1-9]\d{3})-(0?[1-9]|1[0-2])")
# A comma only ever groups thousands, so "1,5" is refused and never read as fifteen.
_AMOUNT = re.compile(r"(\d{1,15}|[1-9]\d{0,2}(,\d{3}){1,4})(\.\d{1,6})?")

Given = str | Sequence[str] | None


@dataclass(frozen=True)
class Filters:
    """A row must pass every filter, with any one of its values. The amounts are sizes, whatever the sign."""

    month: tuple[date, ...] = ()
    scheme: tuple[str, ...] = ()
    invoice: tuple[str, ...] = ()
    account: tuple[str, ...] = ()
    kind: tuple[str, ...] = ()
    certainty: tuple[str, ...] = ()
    state: tuple[str, ...] = ()
    min_amount: Decimal | None = None
    max_amount: Decimal | None = None

    @classmethod
    def parse(
        cls, *, month: Given = None, min_amount: str | None = None, max_amount: str | None = None, **words: Given
    ) -> "Filters":
        """From what a person typed. A blank value is no filter, as in a form."""
        least, most = _amount(min_amount), _amount(max_amount)
        if least is not None and most is not None and least > most:
            raise UsageError(f"The least amount, {least}, is above the greatest, {most}.")
        texts = {name: _values(given) for name, given in words.items()}
        return cls(month=tuple(map(_month, _values(month))), min_amount=least, max_amount=most, **texts)

    def given(self) -> list[str]:
        """The names of the filters in use."""
        return [field.name for field in fields(self) if getattr(self, field.name) not in (None, ())]

    def condition(self, mart: str, columns: Collection[str]) -> Composable:
        """A condition on a mart with these columns. Its values are literals, so run it without parameters."""
        known: dict[str, Composable] = {name: Identifier(name) for name in columns}
        return SQL(" and ").join([SQL("true"), *self._tests(mart, known)])

    def _tests(self, mart: str, known: Mapping[str, Composable]) -> Iterator[Composable]:
        for name in self.given():
            column = column_for(name, mart, known)
            cell, value = known[column], getattr(self, name)
            if name == "month":
                if column == "period_end" and "invoice_date" in known:
                    cell = SQL("coalesce({}, {})").format(cell, known["invoice_date"])
                yield SQL("date_trunc('month', {}::timestamp)::date = any({})").format(cell, Literal(list(value)))
            elif isinstance(value, Decimal):
                yield SQL("abs({}) >= {}" if name == "min_amount" else "abs({}) <= {}").format(cell, Literal(value))
            else:
                typed = SQL(", ").join(SQL("upper({})").format(Literal(word)) for word in value)
                yield SQL("upper(btrim({}::text)) in ({})").format(cell, typed)


def column_for(name: str, mart: str, columns: Collection[str]) -> str:
    """The column of a mart that a filter uses."""
    for column in COLUMNS[name]:
        if column in columns:
            return column
    option = f"--{name.replace('_', '-')}"
    raise UsageError(f"{mart} cannot be filtered by {option}: it has no column {' or '.join(COLUMNS[name])}.")


def _values(given: Given) -> tuple[str, ...]:
    words = [given] if isinstance(given, str) else given or ()
    if any("\0" in word for word in words):
        raise UsageError("A filter cannot hold a NUL character.")
    return tuple(word.strip() for word in words if word.strip())


def _month(text: str) -> date:
    if not (found := _MONTH.fullmatch(text)):
        raise UsageError(f'"{text}" is not a month. Write it as YYYY-MM, such as 2025-10.')
    return date(int(found[1]), int(found[2]), 1)


def _amount(text: str | None) -> Decimal | None:
    if not (text := (text or "").strip()):
        return None
    if not _AMOUNT.fullmatch(text):
        raise UsageError(
            f'"{text}" is not an amount. Write its size without a sign or a currency, such as 100 or 1250.50.'
        )
    return Decimal(text.replace(",", ""))
