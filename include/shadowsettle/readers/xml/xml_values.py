"""Reads the numbers and days of XML messages."""

import re
from datetime import date
from decimal import Decimal
from functools import lru_cache

from shadowsettle import _limits
from shadowsettle.readers.errors import quoted
from shadowsettle.readers.values.dates import parse_date
from shadowsettle.readers.values.local_time import check_year

_NUMBER = re.compile(r"[-+]?(?:\d{1,20}(?:\.\d{0,20})?|\.\d{1,20})", re.ASCII)


def parse_decimal(text: str) -> Decimal:
    if not _NUMBER.fullmatch(text):
        raise ValueError(f"{quoted(text)} is not a number")
    return Decimal(text) if len(text) <= _limits.WHOLE_DIGITS else _limits.number(Decimal(text))


@lru_cache(maxsize=1024)
def parse_day(text: str) -> date:
    day = parse_date(text)
    check_year(day)
    return day
