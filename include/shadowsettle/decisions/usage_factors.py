"""Overriding a meter point's usage factor."""

from datetime import date
from decimal import Decimal

import psycopg

from shadowsettle import _limits
from shadowsettle.decisions._timeslot_clashes import refuse_overlapping_timeslot
from shadowsettle.decisions.record import record_decision, require_built
from shadowsettle.errors import UsageError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database._registrations import REGISTRATIONS
from shadowsettle.warehouse.database.connection import connect

IS_KNOWN = f"""
    select where exists (select from raw.meter_points where mprn = %(mprn)s)
        or exists (select from ({REGISTRATIONS}) as registrations where mprn = %(mprn)s)
"""


def override_usage_factor(
    settings: Settings,
    actor: str,
    mprn: str,
    timeslot: str,
    usage_factor_kwh: Decimal | None,
    valid_from: date,
    valid_to: date | None = None,
    *,
    note: str | None = None,
) -> None:
    """Sets the kWh a year for those days, whatever the messages say. None gives the days back to the messages."""
    timeslot = timeslot.upper()
    if usage_factor_kwh is not None and not (usage_factor_kwh.is_finite() and usage_factor_kwh >= 0):
        raise UsageError(f"A usage factor is a number of kWh a year, zero or more, and {usage_factor_kwh} is not.")
    if usage_factor_kwh is not None:  # An override that was stored before there were limits can still be undone.
        _limits.require("The usage factor", _limits.number, usage_factor_kwh)
        _limits.require("The first day", _limits.start, valid_from)
    if valid_to and valid_to < valid_from:
        raise UsageError(f"The override ends on {valid_to}, before it starts on {valid_from}.")
    with connect(settings) as connection, connection.transaction():
        if not connection.execute(IS_KNOWN, {"mprn": mprn}).rowcount:
            raise UsageError(
                f"MPRN {mprn} is in no row of the meter points table, and has no registration (101 or 105)."
            )
        if timeslot not in (known := _timeslots(connection)):
            raise UsageError(f'"{timeslot}" is not a timeslot. The timeslots are: {", ".join(sorted(known))}.')
        if usage_factor_kwh is not None:
            refuse_overlapping_timeslot(connection, mprn, timeslot, valid_from, valid_to)
        days = f"from {valid_from}" + (f" to {valid_to}" if valid_to else "")
        factor = "as the messages say" if usage_factor_kwh is None else f"{usage_factor_kwh:f} kWh a year"
        state = "restored" if usage_factor_kwh is None else "overridden"
        message = f"MPRN {mprn}: the usage factor for {timeslot} {days} is {factor}."
        decision_id = record_decision(connection, actor, "usage_factor_overrides", state, message, note)
        connection.execute(
            """
            insert into ops.usage_factor_overrides (decision_id, mprn, timeslot, valid_from, valid_to, usage_factor_kwh)
            values (%s, %s, %s, %s, %s, %s)
            """,
            [decision_id, mprn, timeslot, valid_from, valid_to, usage_factor_kwh],
        )


def _timeslots(connection: psycopg.Connection) -> set[str]:
    require_built(connection, "intermediate.int_timeslots")
    return {timeslot for (timeslot,) in connection.execute("select timeslot from intermediate.int_timeslots")}
