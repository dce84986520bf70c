"""Layouts of XML messages and reports."""

from functools import cached_property
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from shadowsettle.layouts.schema.parts import IntervalMinutes, Part, plain_name, require_names


class Element(Part):
    names: list[str] = Field(min_length=1)
    fields: dict[str, list[str]] = {}

    @cached_property
    def field_by_name(self) -> dict[str, str]:
        return {plain_name(name): field for field, names in self.fields.items() for name in names}


class XmlLayout(Part):
    reader: str
    elements: dict[str, Element]
    unused: list[str] = []  # attributes and elements that are known, and are passed over with all that they hold

    @cached_property
    def unused_names(self) -> frozenset[str]:
        return frozenset(map(plain_name, self.unused))

    @cached_property
    def role_by_name(self) -> dict[str, str]:
        return {plain_name(name): role for role, element in self.elements.items() for name in element.names}

    def require(self, **fields: list[str]) -> None:
        require_names(fields, self.elements, "elements")
        for role, names in fields.items():
            require_names(names, self.elements[role].fields, f"elements.{role}.fields")


class MessageLayout(XmlLayout):
    """XML market messages. The header's type code says which layout reads the rest."""

    message_types: dict[str, str]  # the code as sent, and the kind of file
    body_prefix: str | None = None  # what comes before the type in the name of a body. Release 0.1.0 had none.
    meter_changes: dict[Literal["new", "retained", "removed"], list[str]] = {}  # further names of a meter

    @cached_property
    def change_by_name(self) -> dict[str, str]:
        return {plain_name(name): change for change, names in self.meter_changes.items() for name in names}

    @cached_property
    def role_by_name(self) -> dict[str, str]:
        named = {plain_name(name): role for role, element in self.elements.items() for name in element.names}
        return dict.fromkeys(self.change_by_name if "meter" in self.elements else (), "meter") | named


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
        require_names([*self.withdrawals, *self.midnight_readings], self.message_types.values(), "message_types")
        return self


class PortfolioLayout(MessageLayout):
    reader: Literal["portfolio_messages"]
    cancellations: list[str]
    may_lack_date: list[str]
    with_meters: list[str]

    @model_validator(mode="after")
    def _check_elements(self) -> Self:
        self.require(
            header=["message_type", "market_timestamp", "recipient_id"],
            message=["mprn", "effective_date", "business_reference"],
            meter=["serial_number"],
            channel=["register"],
            trailer=["mprn_count", "channel_count"],
        )
        kinds = [*self.cancellations, *self.may_lack_date, *self.with_meters]
        require_names(kinds, self.message_types.values(), "message_types")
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
        require_names(self.message_types, self.interval_minutes, "interval_minutes")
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
