"""Matching what is left of a credit to findings, and undoing that."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from uuid import UUID

from psycopg.rows import dict_row

from shadowsettle.decisions.record import record_decision, require_built
from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.wording import counted, money
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

Id = UUID | str

LISTED_BY = {"credit": "shadowsettle credits list --all", "finding": "shadowsettle findings"}
BY_ID = {
    "credit": "select * from marts.credits where credit_id between %s and %s limit 2",
    "finding": "select * from marts.findings where finding_id between %s and %s limit 2",
}
LATEST_MATCHES = """
    select distinct on (credit_id, finding_id) * from ops.credit_matches inner join ops.decisions using (decision_id)
    order by credit_id, finding_id, decision_id desc
"""
STANDING = f"select credit_id, finding_id from ({LATEST_MATCHES}) as matches where amount is not null"
# How far each match or undoing that the marts have not yet seen will move them.
WAITING = f"""
    select credit_id, finding_id, coalesce(matches.amount, 0) - coalesce(built.amount, 0) as amount
    from ({LATEST_MATCHES}) as matches
    left join (select * from marts.credit_allocations where is_matched_by_person) as built using (credit_id, finding_id)
    where build_id is null
        or build_id > (select max(build_id) from ops.builds where marts_schema = 'marts' and published_at is not null)
"""


def match_credit(
    settings: Settings, actor: str, credit_id: Id, finding_ids: Sequence[Id], *, note: str | None = None
) -> str:
    """Sets what is left of a credit against the findings, in the order given. Returns a sentence that says so."""
    if not finding_ids:
        raise UsageError("Choose at least one finding to match the credit to.")
    with _one_at_a_time(settings) as marts:
        if not marts.execute("select where to_regclass('marts.credit_allocations') is not null").rowcount:
            raise ShadowsettleError(
                "These marts have no credits yet. Build them with this release's rules: shadowsettle run"
            )
        credit = _find(marts, "credit", credit_id)
        findings = {row["finding_id"]: row for row in (_find(marts, "finding", typed) for typed in finding_ids)}
        standing = marts.execute(f"{STANDING} and credit_id = %s", [credit["credit_id"]]).fetchall()
        if again := findings.keys() & {row["finding_id"] for row in standing}:
            raise UsageError(
                f"Credit {credit['credit_id']} is already matched to finding {min(again)}. "
                "To match them afresh, undo that first."
            )
        amounts = dict(_shares(credit, list(findings.values()), _waiting(marts)))
        message = (
            f"Matched {money(abs(sum(amounts.values(), Decimal())), credit['currency'])} of credit "
            f"{credit['credit_id']}, on invoice {credit['invoice_number']}, to {counted(len(amounts), 'finding')}."
        )
        _record(marts, actor, "matched", message, note, credit["credit_id"], list(amounts.items()))
    return message


def unmatch_credit(
    settings: Settings, actor: str, credit_id: Id, finding_ids: Sequence[Id] = (), *, note: str | None = None
) -> str:
    """Undoes a credit's matches to those findings, or to all. The credit and the findings need no longer exist."""
    with _one_at_a_time(settings) as marts:
        standing = marts.execute(f"{STANDING} and credit_id between %s and %s", _span("credit", credit_id)).fetchall()
        if not standing:
            raise UsageError(
                f"No person's match of credit {credit_id} stands. What a build sets off by itself cannot be undone."
            )
        credit = _only("credit", credit_id, standing)["credit_id"]
        chosen = [] if finding_ids else standing
        for typed in finding_ids:
            first, last = _span("finding", typed)
            if not (found := [row for row in standing if first <= row["finding_id"] <= last]):
                raise UsageError(f"No person has matched credit {credit} to finding {typed}.")
            chosen.append(_only("finding", typed, found))
        undone = dict.fromkeys(row["finding_id"] for row in chosen)
        message = f"Undid the match of credit {credit} to {counted(len(undone), 'finding')}."
        _record(marts, actor, "unmatched", message, note, credit, list(undone.items()))
    return message


@contextmanager
def _one_at_a_time(settings: Settings) -> Iterator[Marts]:
    """Gives a cursor that sees one build throughout, and every match that it waited for."""
    with connect(settings) as connection:
        require_built(connection, "marts.invoice_variances")
        connection.execute("select pg_advisory_lock(hashtext('shadowsettle credits'))")
        with connection.transaction(), connection.cursor(row_factory=dict_row) as cursor:
            cursor.execute("set transaction isolation level repeatable read")
            yield cursor


def _span(noun: str, typed: Id) -> tuple[UUID, UUID]:
    """The lowest and highest ids that start with what was typed."""
    digits = str(typed).strip().lower().replace("-", "")
    if not re.fullmatch("[0-9a-f]{6,32}", digits):
        raise UsageError(
            f'"{typed}" is not a {noun}\'s id. Give at least its first 6 characters. See: {LISTED_BY[noun]}'
        )
    return UUID(digits.ljust(32, "0")), UUID(digits.ljust(32, "f"))


def _find(marts: Marts, noun: str, typed: Id) -> Row:
    rows = marts.execute(BY_ID[noun], _span(noun, typed)).fetchall()
    if not rows:
        raise UsageError(f"There is no {noun} {typed}. See: {LISTED_BY[noun]}")
    return _only(noun, typed, rows)


def _only(noun: str, typed: Id, rows: Sequence[Row]) -> Row:
    if len({row[f"{noun}_id"] for row in rows}) > 1:
        raise UsageError(f"More than one {noun}'s id starts with {typed}. Give more of it.")
    return rows[0]


def _waiting(marts: Marts) -> defaultdict[UUID, Decimal]:
    """What the next build will add to each credit's left_amount and each finding's open_amount.

    A debit and the query on it have one id, because they are the same money.
    """
    moves: defaultdict[UUID, Decimal] = defaultdict(Decimal)
    for match in marts.execute(WAITING).fetchall():
        moves[match["credit_id"]] += match["amount"]
        moves[match["finding_id"]] -= match["amount"]
    return moves


def _shares(credit: Row, findings: list[Row], moves: defaultdict[UUID, Decimal]) -> Iterator[tuple[UUID, Decimal]]:
    """What each finding is to get, in the finding's sign. The build holds it to what is then left and open."""
    name, currency = f"credit {credit['credit_id']}", credit["currency"]
    sign = 1 if credit["amount"] < 0 else -1
    left = -sign * (credit["left_amount"] + moves[credit["credit_id"]])
    if left <= 0:
        raise UsageError(f"Nothing is left of {name}.")
    for finding in findings:
        finding_id = finding["finding_id"]
        if finding["currency"] != currency:
            raise UsageError(f"Finding {finding_id} is in {finding['currency']}, and {name} is in {currency}.")
        if sign * finding["amount"] < 0:
            sides = ("an undercharge", "pays us") if sign > 0 else ("an overcharge", "is a debit, which charges us")
            raise UsageError(f"Finding {finding_id} is {sides[0]}, and {name} {sides[1]}, so it cannot settle that.")
        still_open = sign * (finding["open_amount"] + moves[finding_id])
        if still_open <= 0:
            raise UsageError(f"Nothing is open on finding {finding_id}.")
        if not left:
            raise UsageError(f"Nothing is left of {name} for finding {finding_id}. Those before it take it all.")
        share = min(left, still_open)
        left -= share
        yield finding_id, sign * share


def _record(
    marts: Marts,
    actor: str,
    state: str,
    message: str,
    note: str | None,
    credit_id: UUID,
    amounts: Sequence[tuple[UUID, Decimal | None]],
) -> None:
    decision_id = record_decision(marts.connection, actor, "credit_matches", state, message, note)
    marts.executemany(
        "insert into ops.credit_matches (decision_id, credit_id, position, finding_id, amount) "
        "values (%s, %s, %s, %s, %s)",
        [(decision_id, credit_id, position, *share) for position, share in enumerate(amounts, 1)],
    )
