"""The rows of the raw tables that hold reads."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple


class MessageRow(NamedTuple):
    message_number: int
    line_number: int
    mprn: str
    read_date: date | None
    networks_reference: str | None = None
    load_profile: str | None = None
    duos_group: str | None = None
    effective_date: date | None = None
    status_code: str | None = None
    meter_configuration: str | None = None


class RegisterRow(NamedTuple):
    message_number: int
    register_number: int
    line_number: int
    serial_number: str
    register: str
    timeslot: str | None
    unit: str
    reading: Decimal | None
    multiplier: Decimal | None = None
    previous_read_date: date | None = None
    consumption: Decimal | None = None
    read_type: str | None = None


class UsageFactorRow(NamedTuple):
    message_number: int
    line_number: int
    timeslot: str | None
    effective_date: date
    actual_kwh: Decimal | None
    estimated_kwh: Decimal | None
