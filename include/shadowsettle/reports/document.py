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


def facts_of(row: Row, *columns: Column) -> list[tuple[Column, object]]:
    """Blank text is left out. An unknown figure stays, to be shown as unknown."""
    return [(column, row[column.name]) for column in columns if row[column.name] or column.kind is not Kind.TEXT]
