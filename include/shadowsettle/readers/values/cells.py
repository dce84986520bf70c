"""The cell types that a layout can name. A parser raises `ValueError` with the cause."""

import re
import unicodedata
from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import Any

from shadowsettle import _limits
from shadowsettle.layouts.schema import Column
from shadowsettle.readers.errors import quoted
from shadowsettle.readers.tables.error_cells import NOT_CALCULATED
from shadowsettle.readers.values.dates import parse_date, parse_time, parse_timestamp
from shadowsettle.readers.values.local_time import stamp
from shadowsettle.readers.values.numbers import EXACT_DIGITS, NativeNumber, NumberStyle

NUMBER_TYPES = {"number", "ratio"}
DATE_TYPES = {"date", "timestamp", "half_hour"}

# Characters that look like plain ones, or like nothing: special spaces, invisible marks and full-width forms.
_LOOKALIKES = (
    dict.fromkeys([0xA0, *range(0x2000, 0x200B), 0x202F, 0x3000], " ")
    | dict.fromkeys([0xAD, 0x200B, 0x200E, 0x200F, 0x202A, 0x202C, 0x2060, 0xFEFF], "")
    | {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
)
_EXPONENT = re.compile(r"(\d)(?:[.,](\d+)[eE]\+?|[eE]\+)(\d+)")
_FORMATTED = re.compile(r"(\d+)[.,]00?|[1-9]\d{0,2}(?:,\d{3}|(?:[,.\s]\d{3}){2,})(?:[.,]00?)?")
_KEPT_AS_TEXT = re.compile(r"=\"(.*)\"|'(\d+)")
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NAME\?|(?:DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC)!|#+)")
_RANGE = re.compile(r"(\d\d?)(?:\s*(?:-|\u2013|to)\s*(\d\d?))?", re.ASCII)
_BOOLEANS = dict.fromkeys(["true", "t", "yes", "y", "1"], True) | dict.fromkeys(["false", "f", "no", "n", "0"], False)


def _limited_list(text: str) -> str:
    for item in _limits.text(text).split():
        _limits.identifier(item)
    return text


_LIMITS: dict[str, Callable[[Any], Any]] = {
    "text": _limits.text,
    "list": _limited_list,
    "number": _limits.number,
    **dict.fromkeys(["upper", "lower", "code"], _limits.identifier),
}


def cell_parser(column: Column, numbers: NumberStyle) -> Callable[[str], Any]:
    """Reads one column's cells. A blank one is None."""
    spellings = {code.casefold(): code for code in column.codes}
    parsers: dict[str, Callable[[str], Any]] = {
        "text": str,
        "identifier": parse_identifier,
        "upper": str.upper,
        "lower": str.lower,
        "code": lambda text: spellings.get(text.casefold(), text),
        "list": lambda text: " ".join(re.split(r"[\s,;]+", text)).strip(),
        "number": partial(numbers.parse, is_fractional=True) if column.fractional else numbers.parse,
        "integer": parse_integer,
        "ratio": lambda text: _ratio(text, numbers),
        "range": _range,
        "date": parse_date,
        "time": parse_time,
        "timestamp": parse_timestamp,
        "half_hour": _half_hour,
        "boolean": _boolean,
    }
    parse, check = parsers[column.type], _LIMITS.get(column.type)

    def parse_cell(cell: str) -> Any:
        if not cell.isascii():
            cell = unicodedata.normalize("NFC", cell).translate(_LOOKALIKES)
        text = cell if isinstance(cell, NativeNumber) else cell.strip()
        if text == NOT_CALCULATED:
            raise ValueError("is a formula without its result; open the workbook in a spreadsheet, and save it")
        if "#" in text and _SPREADSHEET_ERROR.fullmatch(text):
            raise ValueError(f"{quoted(text)} is a spreadsheet's error; correct the cell, or clear it")
        if text:
            return check(parse(text)) if check else parse(text)
        if column.filled:
            raise ValueError("is blank")
        return None

    return parse_cell


def parse_identifier(text: str) -> str:
    """Reads an identifier as text, undoing a spreadsheet's number formatting. It is refused if digits were lost."""
    if _limits.identifier(text).isalnum():
        if len(text) > EXACT_DIGITS and isinstance(text, NativeNumber):
            raise _lost_digits(text)
        return text
    if match := _EXPONENT.fullmatch(text):
        digits = match[1] + (match[2] or "")
        if not len(digits) == int(match[3]) + 1 <= EXACT_DIGITS:
            raise _lost_digits(text)
        return digits
    if match := _FORMATTED.fullmatch(text):
        return match[1] or re.sub(r"[.,]00?$|\D", "", text)
    if match := _KEPT_AS_TEXT.fullmatch(text):
        return match[1] or match[2] or text
    return str(text)


def _lost_digits(text: str) -> ValueError:
    remedy = "use the original file, or format the column as text"
    return ValueError(f"{quoted(text)} has lost digits in a spreadsheet; {remedy}")


def parse_integer(text: str) -> int:
    if len(text) <= 9 and text.isascii() and text.isdigit():
        return int(text)
    digits = re.sub(r"[.,]00?$|,(?=\d{3}\b)", "", text)
    if not (digits.isascii() and digits.isdigit() and len(digits.lstrip("0")) <= 9):
        raise ValueError(f"{quoted(text)} is not a whole number of up to nine digits")
    return int(digits)


def _ratio(text: str, numbers: NumberStyle) -> str:
    parts = text.split("/", 1) if "/" in text else [text]
    try:
        values = [_limits.number(numbers.parse(part)) for part in parts]
    except ValueError as error:
        raise ValueError(f"{error}. Give a number or a ratio such as 1/3, formatted as text in a spreadsheet") from None
    if values[1:] == [0]:
        raise ValueError(f"{quoted(text)} divides by zero")
    return "/".join(format(value, "f") for value in values)


def _range(text: str) -> str:
    match = _RANGE.fullmatch(text)
    if match is None:
        raise ValueError(f"{quoted(text)} is not a number or a range such as 11-2, formatted as text in a spreadsheet")
    return "-".join(str(int(end)) for end in match.groups() if end)


def _half_hour(text: str) -> datetime:
    moment = parse_timestamp(text)
    if moment.tzinfo is None:
        raise ValueError(f"{quoted(text)} has no offset; write it as 2023-10-29T00:30:00+01:00, or with Z for UTC")
    moment = stamp(moment)
    if moment.minute % 30 or moment.second or moment.microsecond:
        raise ValueError(f"{quoted(text)} is not the start of a half-hour")
    return moment


def _boolean(text: str) -> bool:
    if text.lower() not in _BOOLEANS:
        raise ValueError(f"{quoted(text)} is not true or false")
    return _BOOLEANS[text.lower()]
