"""A report as facts, tables and text, for workbook.py or html_page.py to lay out."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from shadowsettle.reports.marts import Row

UNKNOWN = "\N{EN DASH}"


class Kind(Enum):
    TEXT = auto()
    NUMBER = auto()
    MONEY = auto()


@dataclass(frozen=True)
class Column:
    name: str
    heading: str
    kind: Kind = Kind.TEXT


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    note: str = ""
    totals: Sequence[Row] = ()  # shown under the rows. A column that a total lacks is left blank.


@dataclass(frozen=True)
class Document:
    title: str
    file_stem: str
    facts: Sequence[tuple[Column, object]]
    tables: Sequence[Table]
    workings: Sequence[str] = ()


def text(name: str, heading: str = "") -> Column:
    return Column(name, heading or name.replace("_", " ").capitalize())


def figure(name: str, heading: str) -> Column:
    return Column(name, heading, Kind.NUMBER)


def amount(name: str, heading: str) -> Column:
    return Column(name, heading, Kind.MONEY)


def _totals(
    rows: Sequence[Row], columns: Sequence[Column], label: str = "Total", names: Sequence[str] | None = None
) -> list[Row]:
    """For each currency, the sums of the known amounts in those columns or in all. The label is in the first column."""
    names = names or [column.name for column in columns if column.kind is Kind.MONEY]
    totals: dict[object, Row] = {}
    for row in rows:
        currency = row.get("currency")
        total = totals.setdefault(currency, {"currency": currency, columns[0].name: label} | dict.fromkeys(names))
        for name in names:
            if row[name] is not None:
                total[name] = (total[name] or 0) + row[name]
    return [totals[currency] for currency in sorted(totals, key=str)]


def facts_of(row: Row, *columns: Column) -> list[tuple[Column, object]]:
    """Blank text is left out. An unknown figure stays, to be shown as unknown."""
    return [(column, row[column.name]) for column in columns if row[column.name] or column.kind is not Kind.TEXT]
