"""Layouts of the network operators' backing sheets."""

from typing import Literal, Self

from pydantic import Field, model_validator

from shadowsettle.layouts.schema.parts import Part, plain_name, require_names
from shadowsettle.layouts.schema.tables import Column, TableLayout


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
        require_names(["invoice_number", "sender", "recipient_id", "issued_at"], self.header, "header")
        require_names(["record_count"], self.footer, "footer")
        require_names(["period_start", "period_end"], self.columns, "columns")
        needed = [name for name, column in self.columns.items() if not column.optional]
        for order in self.detail_orders:
            named = [name for name in order if name != "-"]
            require_names(named, self.columns, "columns")
            require_names(needed, named, "each of detail_orders")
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
        require_names(["invoice_number", "invoice_type"], self.columns, "columns")
        require_names([*self.energy_amounts, *self.energy_amounts.values()], self.columns, "columns")
        require_names(["net_amount", *self.net_is_sum_of], self.columns, "columns")
        return self


class NiUosLayout(RecordLayout):
    reader: Literal["ni_uos"]

    @model_validator(mode="after")
    def _check_fields(self) -> Self:
        require_names(["record_type", "amount"], self.columns, "columns")
        return self


class TuosLayout(TableLayout):
    reader: Literal["roi_tuos"]
    charge_type: str
    charge_needs: list[str]
    amount_heading: str = "Inv_Det_Value_Charges"
    orders: list[list[str]] = Field(min_length=1)  # each is a heading row

    @model_validator(mode="after")
    def _check_orders(self) -> Self:
        require_names(
            ["detail_type", "detail_value", "period_start", "period_end", *self.charge_needs], self.columns, "columns"
        )
        require_names(["period_start", "period_end"], self.charge_needs, "charge_needs")
        require_names([self.charge_type], self.columns["detail_type"].codes, "the codes of detail_type")
        needed = [name for name, column in self.columns.items() if not column.optional]
        for order in self.orders:
            require_names(
                needed, (self.column_by_heading.get(plain_name(text), "") for text in order), "each of orders"
            )
        return self
