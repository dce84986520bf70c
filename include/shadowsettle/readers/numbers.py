"""Reads numbers exactly, with the decimal mark that the file itself shows."""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal

from shadowsettle.readers.errors import quoted

_CURRENCY = re.compile(r"[€£]|EUR|GBP", re.IGNORECASE)
_SIGNED = re.compile(r"\+?([^-(].*[^-]|\d)|-(.+)|\((.+)\)|(.+)-")
# An exponent may only be negative: a spreadsheet that writes 1.2E+05 has dropped digits.
_PATTERNS = {
    mark: re.compile(
        rf"(?=[.,]?\d)(\d*|[1-9]\d{{0,2}}(?:[{group}'\u2019 \u00a0\u202f]\d{{3}})+)(?:[{mark}](\d*))?([eE]-\d\d?)?",
        re.ASCII,
    )
    for mark, group in ((".", ","), (",", "."))
}
_PLAIN = re.compile(r"-?\d{1,20}(\.\d{1,20})?", re.ASCII)
_MARK_NAMES = {".": "point", ",": "comma"}


class NativeNumber(str):
    """A workbook's own number, which says nothing of how the text cells beside it are written."""


class NumberStyle:
    """The decimal mark of one sheet. 1,204 alone could be either of two numbers, but 0,5 elsewhere settles it."""

    def __init__(self, cells: Callable[[], Iterable[str]], delimiter: str | None) -> None:
        self._cells = cells
        self._delimiter = delimiter
        self._mark: str | None = None
        self._evidence = ""
        self._has_searched = False

    def parse(self, text: str) -> Decimal:
        if isinstance(text, NativeNumber):
            return Decimal(text)
        if (plain := _PLAIN.fullmatch(text)) and (self._mark == "." or not plain[1]):
            return Decimal(text)
        values = _values_by_mark(text)
        if not values:
            raise ValueError(f"{quoted(text)} is not a number")
        if len(values) == 1:
            self._learn(text, values)
            if self._mark not in values:
                raise ValueError(
                    f"{quoted(text)} does not have the decimal {_MARK_NAMES[self._mark or '.']} "
                    f"of {quoted(self._evidence)} in the same file"
                )
        elif values["."] != values[","]:
            return values[self._decide(text, values)]
        return next(iter(values.values()))

    def _learn(self, text: str, values: dict[str, Decimal]) -> None:
        if self._mark is None and len(values) == 1:
            self._mark, self._evidence = next(iter(values)), text

    def _decide(self, text: str, values: dict[str, Decimal]) -> str:
        if self._mark is None and not self._has_searched:
            self._has_searched = True
            for cell in self._cells():
                if ("." in cell or "," in cell) and not isinstance(cell, NativeNumber):
                    self._learn(cell, _values_by_mark(cell))
                    if self._mark:
                        break
        if self._mark:
            return self._mark
        # The point is the decimal mark in Ireland and Britain. Semicolons suggest a computer set up for elsewhere.
        if "." in text and self._delimiter != ";":
            return "."
        low, high = sorted(values.values(), key=abs)
        raise ValueError(
            f"{quoted(text)} could be {low} or {high}, and no other number in the file shows which; "
            "write it without a thousands separator, or with a fourth decimal"
        )


def _values_by_mark(text: str) -> dict[str, Decimal]:
    """What the text means under each decimal mark that it could have."""
    signed = _SIGNED.fullmatch(_CURRENCY.sub("", text, 1).replace("\u2212", "-").strip()) if len(text) < 60 else None
    if signed is None:
        return {}
    if signed[1] is None:
        sign, digits = "-", (signed[2] or signed[3] or signed[4]).strip()
    else:
        sign, digits = "", signed[1].strip()
    values = {}
    for mark, pattern in _PATTERNS.items():
        if match := pattern.fullmatch(digits):
            whole = match[1] if match[1].isdigit() else "".join(filter(str.isdigit, match[1]))
            values[mark] = Decimal(f"{sign}{whole or 0}.{match[2] or ''}{match[3] or ''}")
    return values
