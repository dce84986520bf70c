"""What a layout file may say. Its `reader` names the module, under `shadowsettle.readers`, that reads the format."""

from typing import Annotated

from pydantic import Field

from shadowsettle.layouts.schema.backing_sheets import DuosLayout, NiUosLayout, RecordLayout, RecordTypes, TuosLayout
from shadowsettle.layouts.schema.flows import FlowField, FlowGroup, FlowLayout
from shadowsettle.layouts.schema.parts import plain_name
from shadowsettle.layouts.schema.tables import (
    CellType,
    Column,
    DailyReadType,
    HdfLayout,
    NiAggregateLayout,
    ProfileLayout,
    ReadType,
    ReferenceLayout,
    TableLayout,
)
from shadowsettle.layouts.schema.xml import (
    AggregateLayout,
    Element,
    ImbalancePriceLayout,
    IntervalLayout,
    MessageLayout,
    PortfolioLayout,
    ReadLayout,
    ReportLayout,
    XmlLayout,
)

__all__ = [
    "AggregateLayout",
    "CellType",
    "Column",
    "DailyReadType",
    "DuosLayout",
    "Element",
    "FlowField",
    "FlowGroup",
    "FlowLayout",
    "HdfLayout",
    "ImbalancePriceLayout",
    "IntervalLayout",
    "Layout",
    "MessageLayout",
    "NiAggregateLayout",
    "NiUosLayout",
    "PortfolioLayout",
    "ProfileLayout",
    "ReadLayout",
    "ReadType",
    "RecordLayout",
    "RecordTypes",
    "ReferenceLayout",
    "ReportLayout",
    "TableLayout",
    "TuosLayout",
    "XmlLayout",
    "plain_name",
]


Layout = Annotated[
    ReferenceLayout | ProfileLayout | NiAggregateLayout | HdfLayout | DuosLayout | NiUosLayout | TuosLayout
    | IntervalLayout | ReadLayout | PortfolioLayout | AggregateLayout | ImbalancePriceLayout | FlowLayout,
    Field(discriminator="reader"),
]  # fmt: skip
