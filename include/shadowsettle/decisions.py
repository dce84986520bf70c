"""People's decisions. Each is recorded in ops with who and when, and the next build applies it."""

import re
from collections.abc import Collection, Sequence
from datetime import date, datetime
from decimal import Decimal
from uuid import UUID

import psycopg

from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.connection import connect
from shadowsettle.warehouse.scope import IRISH_TIME

USUAL_STATEMENT = re.compile(r"indicative|initial|latest|revision_[1-9][0-9]{0,2}")

# The latest decision comes from ops, because the mart shows it only after a build.
EXCEPTIONS = """
    select distinct message_id, exception, coalesce((
        select decided.is_ignored from ops.ignored_exceptions as decided
        where decided.message_id = found.message_id and decided.exception = found.exception
        order by decided.decision_id desc limit 1
    ), false)
    from marts.message_exceptions as found
    where mprn = %(mprn)s
        and message_type = coalesce(upper(%(message_type)s), message_type)
        and exception = coalesce(lower(%(exception)s), exception)
        and (%(read_date)s::date is null or read_date = %(read_date)s)
"""


def ignore_exceptions(
    settings: Settings,
    actor: str,
    mprn: str,
    *,
    message_type: str | None = None,
    read_date: date | None = None,
    exception: str | None = None,
    is_ignored: bool = True,
    note: str | None = None,
) -> int:
    """Marks the matching exceptions as ignored, or as open again. Returns how many that changed."""
    wanted = {"mprn": mprn, "message_type": message_type, "read_date": read_date, "exception": exception}
    with connect(settings) as connection, connection.transaction():
        _require_built(connection, "marts.message_exceptions")
        found = connection.execute(EXCEPTIONS, wanted).fetchall()
        if not found:
            raise UsageError(f"No exception of MPRN {mprn} matches. See: shadowsettle export message_exceptions")
        return _ignore(connection, actor, mprn, found, is_ignored, note)


def ignore_chosen_exceptions(
    settings: Settings,
    actor: str,
    chosen: Collection[tuple[str, UUID, str]],
    *,
    is_ignored: bool = True,
    note: str | None = None,
) -> int:
    """As `ignore_exceptions`, for exceptions each named by MPRN, message id and code. All change, or none does."""
    count = 0
    with connect(settings) as connection, connection.transaction():
        _require_built(connection, "marts.message_exceptions")
        for mprn in sorted({mprn for mprn, _, _ in chosen}):
            wanted = {(message_id, code) for of_mprn, message_id, code in chosen if of_mprn == mprn}
            every = {"mprn": mprn, "message_type": None, "read_date": None, "exception": None}
            found = [row for row in connection.execute(EXCEPTIONS, every) if row[:2] in wanted]
            if len(found) < len(wanted):
                raise UsageError(f"A chosen message of MPRN {mprn} no longer has that exception. Nothing was changed.")
            count += _ignore(connection, actor, mprn, found, is_ignored, note)
    return count


def _ignore(
    connection: psycopg.Connection,
    actor: str,
    mprn: str,
    found: Sequence[tuple[UUID, str, bool]],
    is_ignored: bool,
    note: str | None,
) -> int:
    changed = [(message_id, code) for message_id, code, was_ignored in found if was_ignored != is_ignored]
    if changed:
        codes = ", ".join(sorted({code for _, code in changed}))
        state = "ignored" if is_ignored else "reopened"
        message = f"MPRN {mprn}: {state} {len(changed)} of its exceptions ({codes})."
        decision_id = _record(connection, actor, "ignored_exceptions", state, message, note)
        connection.cursor().executemany(
            """
            insert into ops.ignored_exceptions (decision_id, message_id, mprn, exception, is_ignored)
            values (%s, %s, %s, %s, %s)
            """,
            [(decision_id, message_id, mprn, code, is_ignored) for message_id, code in changed],
        )
    return len(changed)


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
    if valid_to and valid_to < valid_from:
        raise UsageError(f"The override ends on {valid_to}, before it starts on {valid_from}.")
    with connect(settings) as connection, connection.transaction():
        if not connection.execute("select from raw.meter_points where mprn = %s limit 1", [mprn]).rowcount:
            raise UsageError(f"MPRN {mprn} is in no row of the meter points table.")
        if timeslot not in (known := _timeslots(connection)):
            raise UsageError(f'"{timeslot}" is not a timeslot. The timeslots are: {", ".join(sorted(known))}.')
        days = f"from {valid_from}" + (f" to {valid_to}" if valid_to else "")
        factor = "as the messages say" if usage_factor_kwh is None else f"{usage_factor_kwh:f} kWh a year"
        state = "restored" if usage_factor_kwh is None else "overridden"
        message = f"MPRN {mprn}: the usage factor for {timeslot} {days} is {factor}."
        decision_id = _record(connection, actor, "usage_factor_overrides", state, message, note)
        connection.execute(
            """
            insert into ops.usage_factor_overrides (decision_id, mprn, timeslot, valid_from, valid_to, usage_factor_kwh)
            values (%s, %s, %s, %s, %s, %s)
            """,
            [decision_id, mprn, timeslot, valid_from, valid_to, usage_factor_kwh],
        )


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
        _require_built(connection, "marts.net_demand")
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
            [_record(connection, actor, "review_flags", state, message, note), *half_hour, part, is_under_review],
        )
    return True


def request_net_demand(settings: Settings, actor: str, day: date) -> bool:
    """Has the builds from now on work out the day's latest net demand. Returns False if that was asked before."""
    with connect(settings) as connection, connection.transaction():
        connection.execute("lock table ops.net_demand_requests in share row exclusive mode")
        if connection.execute("select from ops.net_demand_requests where settlement_date = %s", [day]).rowcount:
            return False
        message = f"Net demand is wanted for {day}."
        connection.execute(
            "insert into ops.net_demand_requests (decision_id, settlement_date) values (%s, %s)",
            [_record(connection, actor, "net_demand_requests", "requested", message, None), day],
        )
    return True


def choose_statement(
    settings: Settings,
    actor: str,
    invoice_number: str,
    statement: str | None,
    *,
    scheme: str | None = None,
    note: str | None = None,
) -> None:
    """Sets the statement whose volumes price an invoice's supplier units. None goes back to the usual one."""
    statement = statement and statement.lower()
    with connect(settings) as connection, connection.transaction():
        scheme = _scheme_priced_at_a_statement(connection, invoice_number, scheme)
        if statement is not None and not _is_statement(connection, statement):
            raise UsageError(
                f'"{statement}" is not a statement. Give indicative, initial, revision_1 and so on, latest, '
                "or a name from the settlement calendar or the SEM determinants."
            )
        state = "chosen" if statement else "restored"
        message = f"{scheme} invoice {invoice_number} is priced at the {statement or 'usual'} statement."
        decision_id = _record(connection, actor, "statement_choices", state, message, note)
        connection.execute(
            """
            insert into ops.statement_choices (decision_id, scheme, invoice_number, statement)
            values (%s, %s, %s, %s)
            """,
            [decision_id, scheme, invoice_number, statement],
        )


def request_estimates(settings: Settings, actor: str, month: date) -> bool:
    """Has every build from now on estimate the month that starts on that day. Asking again records nothing.

    Returns False, and records nothing, when neither a meter point nor our GB demand has a day in the month.
    """
    if month >= datetime.now(IRISH_TIME).date().replace(day=1):
        raise UsageError(f"{month:%Y-%m} has not ended yet.")
    supplied = """
        select from raw.meter_points inner join ops.files using (file_id)
        where state = 'loaded' and valid_from < %(month)s + interval '1 month' and (valid_to < %(month)s) is not true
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
            decision_id = _record(connection, actor, "estimate_requests", "requested", f"Estimate {month:%Y-%m}.", None)
            connection.execute(
                "insert into ops.estimate_requests (decision_id, month_start) values (%s, %s)", [decision_id, month]
            )
    return True


def _scheme_priced_at_a_statement(connection: psycopg.Connection, invoice_number: str, scheme: str | None) -> str:
    _require_built(connection, "intermediate.int_invoices")
    query = """
        select distinct scheme, statement is not null from intermediate.int_invoices
        where origin <> 'estimate' and invoice_number = %s and scheme = coalesce(upper(%s), scheme) order by 1
    """
    found = connection.execute(query, [invoice_number, scheme]).fetchall()
    if not found:
        raise UsageError(
            f"There is no {scheme or 'settled'} invoice {invoice_number}. See: shadowsettle export invoices"
        )
    schemes: list[str] = [name for name, has_statement in found if has_statement]
    if not schemes:
        raise UsageError(f"Invoice {invoice_number} is of {found[0][0]}, which is not priced at a statement.")
    if len(schemes) > 1:
        raise UsageError(f"{' and '.join(schemes)} each have an invoice {invoice_number}. Say which with --scheme.")
    return schemes[0]


def _is_statement(connection: psycopg.Connection, name: str) -> bool:
    query = """
        select from raw.settlement_calendar where lower(statement) = %(name)s
        union all
        select from raw.sem_determinants where lower(statement) = %(name)s
        limit 1
    """
    return bool(USUAL_STATEMENT.fullmatch(name) or connection.execute(query, {"name": name}).rowcount)


def _timeslots(connection: psycopg.Connection) -> set[str]:
    _require_built(connection, "intermediate.int_timeslots")
    return {timeslot for (timeslot,) in connection.execute("select timeslot from intermediate.int_timeslots")}


def _require_built(connection: psycopg.Connection, table: str) -> None:
    if not connection.execute("select where to_regclass(%s) is not null", [table]).rowcount:
        raise ShadowsettleError("The marts have not been built yet. Build them with: shadowsettle run")


def _record(
    connection: psycopg.Connection, actor: str, ops_table: str, state: str, message: str, note: str | None
) -> int:
    connection.execute(
        "insert into ops.process_log (actor, step, state, message) values (%s, 'decide', %s, %s)",
        [actor, state, f"{message} Note: {note}" if note else message],
    )
    query = "insert into ops.decisions (ops_table, decided_by, note) values (%s, %s, %s) returning decision_id"
    decision_id: int = connection.execute(query, [ops_table, actor, note]).fetchall()[0][0]
    return decision_id
