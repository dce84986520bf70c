"""Choosing the statement that prices an invoice."""

import re

import psycopg

from shadowsettle import _limits
from shadowsettle.decisions.record import record_decision, require_built
from shadowsettle.errors import UsageError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

USUAL_STATEMENT = re.compile(r"indicative|initial|latest|revision_[1-9][0-9]{0,2}")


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
    _limits.require("The statement", _limits.identifier, statement)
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
        decision_id = record_decision(connection, actor, "statement_choices", state, message, note)
        connection.execute(
            """
            insert into ops.statement_choices (decision_id, scheme, invoice_number, statement)
            values (%s, %s, %s, %s)
            """,
            [decision_id, scheme, invoice_number, statement],
        )


def _scheme_priced_at_a_statement(connection: psycopg.Connection, invoice_number: str, scheme: str | None) -> str:
    require_built(connection, "intermediate.int_invoices")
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
