"""Flagging a half-hour's volume as under review."""

from datetime import date

from shadowsettle.decisions.record import record_decision, require_built
from shadowsettle.errors import UsageError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect


def review_volume(
    settings: Settings,
    actor: str,
    supplier_unit: str,
    statement: str,
    settlement_date: date,
    period: int,
    part: str,
    *,
    is_under_review: bool = True,
    note: str | None = None,
) -> bool:
    """Flags a half-hour's interval or profiled volume, or clears the flag. Returns whether that changed anything."""
    if part not in ("interval", "profiled"):
        raise UsageError(f'The volume under review is interval or profiled, and not "{part}".')
    half_hour = [supplier_unit, statement, settlement_date, period]
    is_half_hour = "(supplier_unit, statement, settlement_date, period) = (%s, %s, %s, %s)"
    named = f"{supplier_unit}, statement {statement}, {settlement_date}, period {period}"
    with connect(settings) as connection, connection.transaction():
        require_built(connection, "marts.net_demand")
        latest = connection.execute(
            f"select is_under_review from ops.review_flags where {is_half_hour} and part = %s "
            "order by decision_id desc",
            [*half_hour, part],
        ).fetchone()
        if (
            not latest
            and not connection.execute(f"select from marts.net_demand where {is_half_hour}", half_hour).rowcount
        ):
            raise UsageError(f"There is no net demand for {named}. See: shadowsettle export net_demand")
        if is_under_review == bool(latest and latest[0]):
            return False
        message = f"{named}: the {part} volume is {'' if is_under_review else 'no longer '}under review."
        state = "flagged" if is_under_review else "cleared"
        connection.execute(
            """
            insert into ops.review_flags (
                decision_id, supplier_unit, statement, settlement_date, period, part, is_under_review
            )
            values (%s, %s, %s, %s, %s, %s, %s)
            """,
            [
                record_decision(connection, actor, "review_flags", state, message, note),
                *half_hour,
                part,
                is_under_review,
            ],
        )
    return True
