"""Reads numbers exactly, with the decimal mark that the file itself shows."""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal

from shadowsettle.readers.errors import quoted

EXACT_DIGITS = 15  # of a number in a spreadsheet

_CURRENCY = re.compile(r"[€£]|EUR|GBP", re.IGNORECASE)
_SIGNED = re.compile(r"\+?([^-(].*[^-]|\d)|-(.+)|\((.+)\)|(.+)-")
_ACCOUNTING_ZERO = re.compile(r"[€£] *-|- *[€£]")
_ROUNDED = re.compile(r"[.,]\d\d[eE]\+")  # a spreadsheet's scientific format, which keeps three digits
_WHOLE = re.compile(r"-?\d{2,}", re.ASCII)
_PATTERNS = {
    mark: re.compile(
        rf"(?=[.,]?\d)(\d*|[1-9]\d{{0,2}}(?:[{group}'\u2019 \u00a0\u202f]\d{{3}})+)(?:[{mark}](\d*))?([eE][-+]?\d\d?)?",
        re.ASCII,
    )
    for mark, group in ((".", ","), (",", "."))
}
_PLAIN = re.compile(r"-?\d{1,20}(\.\d{1,20})?", re.ASCII)
_MARK_NAMES = {".": "point", ",": "comma"}


class NativeNumber(str):
    """The text of a workbook's numeric cell. It is no evidence of the decimal mark that text cells use."""


class NumberStyle:
    """The decimal mark of one sheet. 1,204 alone could be either of two numbers, but 0,5 elsewhere settles it."""

    def __init__(self, cells: Callable[[], Iterable[str]], delimiter: str | None) -> None:
        self._cells = cells
        self._delimiter = delimiter
        self._mark: str | None = None
        self._evidence = ""
        self._has_searched = False
        self._has_whole_numbers = False

    def parse(self, text: str, *, is_fractional: bool = False) -> Decimal:
        if isinstance(text, NativeNumber):
            return Decimal(text)
        if (plain := _PLAIN.fullmatch(text)) and (self._mark == "." or not plain[1]):
            return Decimal(text)
        values = _values_by_mark(text)
        if not values:
            if _ACCOUNTING_ZERO.fullmatch(text):
                return Decimal(0)
            raise ValueError(f"{quoted(text)} is not a number")
        if _ROUNDED.search(text) or any(int(value.as_tuple().exponent) > 0 for value in values.values()):
            raise ValueError(f"{quoted(text)} may have lost digits in a spreadsheet; write the number in full")
        if len(values) == 1:
            self._learn(text, values)
            if self._mark not in values:
                raise ValueError(
                    f"{quoted(text)} does not have the decimal {_MARK_NAMES[self._mark or '.']} "
                    f"of {quoted(self._evidence)} in the same file"
                )
        elif values["."] != values[","]:
            return values[self._decide(text, values, is_fractional)]
        return next(iter(values.values()))

    def _learn(self, text: str, values: dict[str, Decimal]) -> None:
        if self._mark is None and len(values) == 1:
            self._mark, self._evidence = next(iter(values)), text

    def _decide(self, text: str, values: dict[str, Decimal], is_fractional: bool) -> str:
        if self._mark is None and not self._has_searched:
            self._has_searched = True
            for cell in self._cells():
                if ("." in cell or "," in cell) and not isinstance(cell, NativeNumber):
                    self._learn(cell, _values_by_mark(cell))
                    if self._mark:
                        break
                elif _WHOLE.fullmatch(cell.strip()):
                    self._has_whole_numbers = True
        if self._mark:
            return self._mark
        # The point is the decimal mark in Ireland and Britain. Semicolons suggest a computer set up for elsewhere.
        if "." in text and self._delimiter != ";":
            return "."
        if is_fractional and self._delimiter == ";" and not self._has_whole_numbers:
            return "." if "." in text else ","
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
            if match[3] and match[1] and not match[1].isdigit():
                continue  # no thousands separator comes before an exponent
            whole = match[1] if match[1].isdigit() else "".join(filter(str.isdigit, match[1]))
            values[mark] = Decimal(f"{sign}{whole or 0}.{match[2] or ''}{match[3] or ''}")
    return values
