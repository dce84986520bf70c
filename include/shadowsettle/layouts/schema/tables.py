"""Layouts of tables with a heading row."""

import re
from functools import cached_property
from typing import Literal, Self

from pydantic import Field, model_validator

from shadowsettle.layouts.schema.parts import AggregateType, IntervalMinutes, Part, plain_name, require_names

CellType = Literal[
    "text", "identifier", "upper", "lower", "code", "list", "number", "integer", "ratio", "range",
    "date", "time", "timestamp", "half_hour", "boolean",
]  # fmt: skip


class Column(Part):
    type: CellType = "identifier"
    headings: list[str] = []  # accepted as well as the column's own name; messages use the first
    optional: bool = False  # a file may lack the column
    filled: bool = False  # a blank cell is an error
    codes: list[str] = []  # for the type `code`: the spellings to store
    fractional: bool = False  # its numbers have decimals as a rule, so that between semicolons 1,204 is not 1204


class TableLayout(Part):
    columns: dict[str, Column]

    @cached_property
    def column_by_heading(self) -> dict[str, str]:
        return {plain_name(text): name for name, column in self.columns.items() for text in (name, *column.headings)}

    @model_validator(mode="after")
    def _check_headings(self) -> Self:
        for name, column in self.columns.items():
            for text in (name, *column.headings):
                if (other := self.column_by_heading[plain_name(text)]) != name:
                    raise ValueError(f'the heading "{text}" stands for both {name} and {other}')
        return self


class ReferenceLayout(TableLayout):
    reader: Literal["reference_table"]
    table: str = Field(pattern=r"^[a-z][a-z0-9_]*$")
    figure: str | None = None  # a column that only a withdrawn row may leave blank
    unused_headings: list[str] = []  # known, and not stored
    allows_other_columns: bool = True

    @model_validator(mode="after")
    def _check_figure(self) -> Self:
        require_names([self.figure, "withdrawn"] if self.figure else [], self.columns, "columns")
        return self


class ProfileLayout(TableLayout):
    reader: Literal["load_profiles"]
    interval_minutes: list[IntervalMinutes] = Field(min_length=1)
    timeslot_pattern: re.Pattern[str] = re.compile(r"0\d[A-Z]|0NR|0PK|24[HM]|ST\d\d")  # a timeslot, in a name

    @model_validator(mode="after")
    def _check_columns(self) -> Self:
        require_names(["profile_date"], self.columns, "columns")
        return self


class NiAggregateLayout(TableLayout):
    reader: Literal["ni_aggregates"]
    message_types: dict[str, dict[str, AggregateType]]  # by direction, then by meter value

    @model_validator(mode="after")
    def _check_columns(self) -> Self:
        require_names(["supplier_unit", "settlement_date", "run", "market_timestamp"], self.columns, "columns")
        require_names(["direction", "meter_value", "is_loss_adjusted"], self.columns, "columns")
        return self


class ReadType(Part):
    register_code: str
    unit: str


class DailyReadType(Part):
    register_code: str
    timeslot: str


class HdfLayout(TableLayout):
    reader: Literal["hdf"]
    interval_minutes: int = Field(gt=0, le=60)
    read_types: dict[str, ReadType]
    daily_read_types: dict[str, DailyReadType] = {}

    @model_validator(mode="after")
    def _check_columns(self) -> Self:
        require_names(["mprn", "serial_number", "value", "read_type", "interval_end"], self.columns, "columns")
        return self
