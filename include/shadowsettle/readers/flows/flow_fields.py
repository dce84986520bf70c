"""Types the fields of one group of a catalogue flow, and writes them as a JSON object."""

import json
import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal

from shadowsettle import _limits
from shadowsettle.layouts.schema import FlowGroup
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.tables.sheets import filled_width
from shadowsettle.readers.values.cells import parse_integer

_JSON_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,19})(?:\.\d{1,20})?", re.ASCII)
_NUMBER = re.compile(r"[-+]?(?:\d{1,20}\.?|\d{0,20}\.\d{1,20})", re.ASCII)
_DATE = re.compile(r"\d{8}", re.ASCII)


def _number(text: str) -> str:
    if len(text) <= _limits.WHOLE_DIGITS and _JSON_NUMBER.fullmatch(text):
        return text
    if not _NUMBER.fullmatch(text):
        raise ValueError(f"{quoted(text)} is not a number")
    return format(_limits.number(Decimal(text)), "f")


def _integer(text: str) -> str:
    return str(int(text) if len(text) < 10 and text.isascii() and text.isdigit() else parse_integer(text))


def _date(text: str, check: Callable[[date], date] = _limits.day) -> str:
    if not _DATE.fullmatch(text):
        raise ValueError(f"{quoted(text)} is not a date such as 20241029")
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise ValueError(f"{quoted(text)} is not a day in the calendar") from None
    return f'"{check(day)}"'


_AS_JSON: dict[str, Callable[[str], str]] = {
    "text": lambda text: json.dumps(_limits.identifier(text)),
    "number": _number,
    "integer": _integer,
    "date": _date,
}
_WIDER_LIMITS: dict[tuple[str, str], Callable[[str], str]] = {
    ("details", "text"): lambda text: json.dumps(_limits.text(text)),
    ("effective_date", "date"): lambda text: _date(text, _limits.start),
}
_PERIODS = (("start_date", "end_date"), ("from_date", "to_date"))


class GroupFields:
    """Reads the fields of one group's records.

    A record may have the fields of its file's version, or all those in the layout, because the version in which each
    field was added is not published.
    """

    def __init__(self, source: str, label: str, group: FlowGroup, version: int) -> None:
        self._source = source
        self._label = label
        self._all = [
            (name, _WIDER_LIMITS.get((name, field.type), _AS_JSON[field.type]), field.optional)
            for name, field in group.fields.items()
        ]
        dates = {name for name, field in group.fields.items() if field.type == "date"}
        self._periods = [names for names in _PERIODS if dates.issuperset(names)]
        self._own = [each for each in self._all if group.fields[each[0]].since <= version]

    def as_json(self, line: int, cells: list[str]) -> str:
        width = filled_width(cells)
        fields = self._own if width <= len(self._own) else self._all
        if width > len(fields):
            cause = f"group {self._label} has {width} fields, but ends with field {len(fields)}, {fields[-1][0]}"
            raise ReadError.at(self._source, line, cause)
        members = []
        for position, (name, as_json, is_optional) in enumerate(fields):
            try:
                if position < width and (text := cells[position].strip()):
                    members.append(f'"{name}":{as_json(text)}')
                elif not is_optional:
                    raise ValueError("is blank" if position < len(cells) else "is missing")
            except ValueError as error:
                raise ReadError.at(self._source, line, f'group {self._label}, "{name}": {error}') from None
        record = f"{{{','.join(members)}}}"
        for first, last in self._periods:
            self._check_period(line, json.loads(record), first, last)
        return record

    def _check_period(self, line: int, record: dict[str, str], first: str, last: str) -> None:
        try:
            if first in record and last in record:
                _limits.period(date.fromisoformat(record[first]), date.fromisoformat(record[last]))
        except ValueError as error:
            raise ReadError.at(self._source, line, f'group {self._label}, "{last}": {error}') from None
