"""Asking for a day's net demand or a month's estimates, which every build then keeps up to date."""

from datetime import date, datetime

from shadowsettle import _limits
from shadowsettle.decisions.record import record_decision
from shadowsettle.errors import UsageError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds.scope import IRISH_TIME
from shadowsettle.warehouse.database._registrations import REGISTRATIONS
from shadowsettle.warehouse.database.connection import connect


def request_net_demand(settings: Settings, actor: str, day: date) -> bool:
    """Has the builds from now on work out the day's latest net demand. Returns False if that was asked before."""
    _limits.require("The day", _limits.day, day)
    with connect(settings) as connection, connection.transaction():
        connection.execute("lock table ops.net_demand_requests in share row exclusive mode")
        if connection.execute("select from ops.net_demand_requests where settlement_date = %s", [day]).rowcount:
            return False
        message = f"Net demand is wanted for {day}."
        connection.execute(
            "insert into ops.net_demand_requests (decision_id, settlement_date) values (%s, %s)",
            [record_decision(connection, actor, "net_demand_requests", "requested", message, None), day],
        )
    return True


def request_estimates(settings: Settings, actor: str, month: date) -> bool:
    """Has every build from now on estimate the month that starts on that day. Asking again records nothing.

    Returns False, and records nothing, when neither a meter point nor our GB demand has a day in the month.
    A registration counts from its date on, since only a build can tell when that supply ended.
    """
    if month >= datetime.now(IRISH_TIME).date().replace(day=1):
        raise UsageError(f"{month:%Y-%m} has not ended yet.")
    _limits.require("The month", _limits.day, month)
    supplied = f"""
        select from raw.meter_points inner join ops.files using (file_id)
        where state = 'loaded' and valid_from < %(month)s + interval '1 month' and (valid_to < %(month)s) is not true
        union all
        select from ({REGISTRATIONS}) as registrations
        where (effective_date >= %(month)s + interval '1 month') is not true
        union all
        select from raw.gb_demand inner join ops.files using (file_id)
        where state = 'loaded' and settlement_date >= %(month)s and settlement_date < %(month)s + interval '1 month'
        limit 1
    """
    with connect(settings) as connection, connection.transaction():
        if not connection.execute(supplied, {"month": month}).rowcount:
            return False
        connection.execute("select pg_advisory_xact_lock(hashtext('shadowsettle estimate request'))")
        if not connection.execute("select from ops.estimate_requests where month_start = %s", [month]).rowcount:
            decision_id = record_decision(
                connection, actor, "estimate_requests", "requested", f"Estimate {month:%Y-%m}.", None
            )
            connection.execute(
                "insert into ops.estimate_requests (decision_id, month_start) values (%s, %s)", [decision_id, month]
            )
    return True
