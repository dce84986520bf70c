"""What a layout file may say. Its `reader` names the module of `shadowsettle.readers` that reads the format."""

from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

CellType = Literal[
    "text", "identifier", "upper", "lower", "code", "list", "number", "integer", "ratio", "range",
    "date", "time", "timestamp", "half_hour", "boolean",
]  # fmt: skip
AggregateType = Literal["591", "592", "595", "596", "598"]


def _divides_half_hour(minutes: int) -> int:
    if minutes <= 0 or 30 % minutes:
        raise ValueError(f"{minutes} minutes do not divide a half-hour")
    return minutes


IntervalMinutes = Annotated[int, AfterValidator(_divides_half_hour)]


@lru_cache(maxsize=4096)
def plain_name(name: str) -> str:
    """A heading or an XML name without its namespace, letter case, spacing and punctuation."""
    return "".join(filter(str.isalnum, name.rpartition("}")[2].casefold()))


def _require(names: Iterable[str], among: Iterable[str], where: str) -> None:
    if missing := sorted(set(names) - set(among)):
        raise ValueError(f"{where} must have {', '.join(missing)}")


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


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
        _require([self.figure, "withdrawn"] if self.figure else [], self.columns, "columns")
        return self


class ProfileLayout(TableLayout):
    reader: Literal["load_profiles"]
    interval_minutes: list[IntervalMinutes] = Field(min_length=1)

    @model_validator(mode="after")
    def _check_columns(self) -> Self:
        _require(["profile_date"], self.columns, "columns")
        return self


class NiAggregateLayout(TableLayout):
    reader: Literal["ni_aggregates"]
    message_types: dict[str, dict[str, AggregateType]]  # by direction, then by meter value

    @model_validator(mode="after")
    def _check_columns(self) -> Self:
        _require(["supplier_unit", "settlement_date", "run", "market_timestamp"], self.columns, "columns")
        _require(["direction", "meter_value", "is_loss_adjusted"], self.columns, "columns")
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
        _require(["mprn", "serial_number", "value", "read_type", "interval_end"], self.columns, "columns")
        return self


class RecordTypes(Part):
    header: str
    detail: str | None = None  # None where a detail's type is its charge
    footer: str


class RecordLayout(TableLayout):
    """A backing sheet of one invoice: a header record, detail records and a footer."""

    reader: str
    record_types: RecordTypes
    header: dict[str, Column]
    footer: dict[str, Column]
    detail_orders: list[list[str]] = Field(min_length=1)

    @model_validator(mode="after")
    def _check_records(self) -> Self:
        _require(["invoice_number", "sender", "recipient_id", "issued_at"], self.header, "header")
        _require(["record_count"], self.footer, "footer")
        _require(["period_start", "period_end"], self.columns, "columns")
        needed = [name for name, column in self.columns.items() if not column.optional]
        for order in self.detail_orders:
            named = [name for name in order if name != "-"]
            _require(named, self.columns, "columns")
            _require(needed, named, "each of detail_orders")
            if len(set(named)) < len(named):
                raise ValueError("one of detail_orders names a field twice")
        if len({len(order) for order in self.detail_orders}) < len(self.detail_orders):
            raise ValueError("detail_orders must differ in length")
        return self


class DuosLayout(RecordLayout):
    reader: Literal["roi_duos"]
    energy_amounts: dict[str, str]
    net_is_sum_of: list[str] = []
    from_date_is_day_before: bool = False

    @model_validator(mode="after")
    def _check_fields(self) -> Self:
        _require(["invoice_number", "invoice_type"], self.columns, "columns")
        _require([*self.energy_amounts, *self.energy_amounts.values()], self.columns, "columns")
        _require(["net_amount", *self.net_is_sum_of], self.columns, "columns")
        return self


class NiUosLayout(RecordLayout):
    reader: Literal["ni_uos"]

    @model_validator(mode="after")
    def _check_fields(self) -> Self:
        _require(["record_type", "amount"], self.columns, "columns")
        return self


class TuosLayout(TableLayout):
    reader: Literal["roi_tuos"]
    charge_type: str
    charge_needs: list[str]
    amount_heading: str = "Inv_Det_Value_Charges"
    orders: list[list[str]] = Field(min_length=1)  # each is a heading row

    @model_validator(mode="after")
    def _check_orders(self) -> Self:
        _require(
            ["detail_type", "detail_value", "period_start", "period_end", *self.charge_needs], self.columns, "columns"
        )
        _require(["period_start", "period_end"], self.charge_needs, "charge_needs")
        _require([self.charge_type], self.columns["detail_type"].codes, "the codes of detail_type")
        needed = [name for name, column in self.columns.items() if not column.optional]
        for order in self.orders:
            _require(needed, (self.column_by_heading.get(plain_name(text), "") for text in order), "each of orders")
        return self


class Element(Part):
    names: list[str] = Field(min_length=1)
    fields: dict[str, list[str]] = {}

    @cached_property
    def field_by_name(self) -> dict[str, str]:
        return {plain_name(name): field for field, names in self.fields.items() for name in names}


class XmlLayout(Part):
    reader: str
    elements: dict[str, Element]

    @cached_property
    def role_by_name(self) -> dict[str, str]:
        return {plain_name(name): role for role, element in self.elements.items() for name in element.names}

    def require(self, **fields: list[str]) -> None:
        _require(fields, self.elements, "elements")
        for role, names in fields.items():
            _require(names, self.elements[role].fields, f"elements.{role}.fields")


class MessageLayout(XmlLayout):
    """XML market messages. The header's type code says which layout reads the rest."""

    message_types: dict[str, str]  # the code as sent, and the kind of file


class IntervalLayout(MessageLayout):
    reader: Literal["interval_messages"]
    interval_minutes: list[int]
    energy_units: list[str]

    @model_validator(mode="after")
    def _check_elements(self) -> Self:
        self.require(
            header=["message_type", "market_timestamp", "recipient_id"],
            message=["mprn", "read_date"],
            meter=["serial_number"],
            channel=["register", "unit", "interval_minutes"],
            interval=["start", "value", "status"],
            trailer=["mprn_count", "channel_count"],
        )
        return self


class ReadLayout(MessageLayout):
    reader: Literal["read_messages"]
    withdrawals: list[str]
    midnight_readings: list[str]
    midnight_read_date: Literal["ends", "starts"] = "ends"

    @model_validator(mode="after")
    def _check_elements(self) -> Self:
        self.require(
            header=["message_type", "market_timestamp", "recipient_id"],
            message=["mprn", "networks_reference", "read_date"],
            usage_factor=["timeslot", "effective_date", "actual", "estimated"],
            meter=["serial_number"],
            register=["register", "timeslot", "unit", "reading", "previous_read_date", "consumption"],
            trailer=["mprn_count", "channel_count"],
        )
        _require([*self.withdrawals, *self.midnight_readings], self.message_types.values(), "message_types")
        return self


class AggregateLayout(MessageLayout):
    reader: Literal["aggregate_messages"]
    interval_minutes: dict[str, Annotated[list[IntervalMinutes], Field(min_length=1)]]  # by the code as sent
    by_generator: list[str]

    @model_validator(mode="after")
    def _check_elements(self) -> Self:
        self.require(
            header=["message_type", "market_timestamp", "recipient_id"],
            message=["settlement_date", "run", "supplier_unit", "generator_id"],
            profile=["load_profile"],
            interval=["start", "value"],
        )
        _require(self.message_types, self.interval_minutes, "interval_minutes")
        return self


class ReportLayout(XmlLayout):
    """XML without a message header, known by the name of its rows."""


class ImbalancePriceLayout(ReportLayout):
    reader: Literal["imbalance_prices"]
    clock: Literal["UTC", "local"]

    @model_validator(mode="after")
    def _check_elements(self) -> Self:
        self.require(report=["published_at"], message=["start", "end", "price"])
        return self


class FlowField(Part):
    type: Literal["text", "number", "integer", "date"]
    optional: bool = False  # it may be blank
    since: int = 0  # files of an earlier version may lack it

    @model_validator(mode="before")
    @classmethod
    def _from_type_alone(cls, value: object) -> object:
        return {"type": value} if isinstance(value, str) else value


class FlowGroup(Part):
    name: str
    code: str | None = None  # as sent, where that is not the group's key
    parent: str | None = None
    at_least: int = 0  # under each parent, or in the file
    at_most: int | None = None
    fields: dict[Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]*$")], FlowField] = Field(min_length=1)


class FlowLayout(Part):
    """A flow of GB's Data Transfer Catalogue, in all its versions."""

    reader: Literal["catalogue_flow"]
    flow: str
    groups: dict[str, FlowGroup] = Field(min_length=1)

    @cached_property
    def key_by_code(self) -> dict[str, str]:
        return {(group.code or key).upper(): key for key, group in self.groups.items()}

    def label(self, key: str) -> str:
        return f"{self.groups[key].code or key} ({self.groups[key].name})"

    @model_validator(mode="after")
    def _check_groups(self) -> Self:
        if len(self.key_by_code) < len(self.groups):
            raise ValueError("two groups have the same code")
        keys = list(self.groups)
        for position, (key, group) in enumerate(self.groups.items()):
            _require([group.parent] if group.parent else [], keys[:position], f"the groups above {key}")
        return self


Layout = Annotated[
    ReferenceLayout | ProfileLayout | NiAggregateLayout | HdfLayout | DuosLayout | NiUosLayout | TuosLayout
    | IntervalLayout | ReadLayout | AggregateLayout | ImbalancePriceLayout | FlowLayout,
    Field(discriminator="reader"),
]  # fmt: skip
