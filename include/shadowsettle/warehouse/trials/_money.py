"""The amounts that would move between the live marts and a trial's. It prices nothing: it subtracts marts."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import psycopg
from psycopg.rows import dict_row
from psycopg.sql import SQL, Composable, Identifier

from shadowsettle.warehouse.builds.scope import LIVE
from shadowsettle.warehouse.trials._inputs import columns_of


@dataclass(frozen=True)
class Ledger:
    """A mart that holds money. Rows with the same `key` and currency are added up as one line."""

    title: str
    mart: str
    key: tuple[str, ...]
    amounts: Mapping[str, str]  # what to call each column. Lines are ranked by the first.
    label: tuple[str, ...]  # the columns that name a line to a person
    group: str = "scheme"  # what totals are given by, within a currency
    verdict: str | None = None  # a column of words, whose change alone is worth a line
    only: tuple[str, str] | None = None  # a column and its value, where other rows would count the same money again

    @property
    def columns(self) -> set[str]:
        extra = [self.verdict, self.only and self.only[0]]
        return {*self.key, *self.amounts, *self.label, self.group, "currency", *filter(None, extra)}


_ESTIMATE = ("month_start", "scheme", "participant", "account", "tariff", "charge", "timeslot")
_ACCRUAL = ("month_start", "scheme", "tariff", "participant")
_SEM_PERIOD = ("participant", "component", "period_start", "period_end", "invoice_number")
LEDGERS = (
    Ledger(
        "Invoice lines",
        "invoice_variances",
        ("line_id",),
        {"shadow_amount": "our amount", "invoiced_amount": "invoiced", "variance": "variance"},
        ("scheme", "invoice_number", "line_number", "account", "charge", "timeslot"),
        verdict="cause",
    ),
    Ledger(
        "Invoices",
        "invoices",
        ("invoice_id",),
        {"shadow_net": "our net", "shadow_vat": "our VAT", "open_variance": "open variance"},
        ("scheme", "sender", "invoice_number"),
    ),
    Ledger(
        "SEM periods",
        "sem_invoice_variances",
        _SEM_PERIOD,
        {"internal_amount": "our volume", "operator_amount": "operator's volume", "pir_amount": "PIR's volume"},
        _SEM_PERIOD,
        group="component",
        only=("statement", "best_available"),
    ),
    Ledger(
        "Findings and queries",
        "findings",
        ("finding_id",),
        {"open_amount": "open amount"},
        ("scheme", "invoice_number", "line_number", "account", "kind", "charge", "timeslot"),
        group="certainty",
        verdict="cause",
    ),
    Ledger("Estimates", "estimates", _ESTIMATE, {"shadow_amount": "our amount"}, _ESTIMATE),
    Ledger("Accruals", "accruals", _ACCRUAL, {"accrued_amount": "accrued"}, _ACCRUAL),
)

# One row for each line and amount. A line that is not there is worth nothing, but an amount that is null is unknown,
# and so is how far it moves.
PAIRED = """
    with sides as (
        select false as is_new, {columns} from {old} where {only}
        union all
        select true, {columns} from {new} where {only}
    ),
    lines as (
        select
            {group}::text as total_by,
            currency,
            figure,
            row({key})::text as line_key,
            coalesce(min({label}) filter (where is_new), min({label})) as line,
            bool_or(not is_new) as has_old,
            bool_or(is_new) as has_new,
            sum(amount) filter (where not is_new) as old_known,
            sum(amount) filter (where is_new) as new_known,
            count(*) filter (where not is_new and amount is null) as old_unknowns,
            count(*) filter (where is_new and amount is null) as new_unknowns,
            min({verdict}::text) filter (where not is_new) as old_verdict,
            min({verdict}::text) filter (where is_new) as new_verdict
        from sides, lateral (values {amounts}) as amounts (figure, amount)
        group by {key}, {group}, currency, figure
    )
    select
        *,
        case when old_unknowns = new_unknowns then coalesce(new_known, 0) - coalesce(old_known, 0) end as movement,
        (has_old, old_known, old_unknowns) is distinct from (has_new, new_known, new_unknowns)
            or (figure = {first} and old_verdict is distinct from new_verdict) as is_moved
    from lines
"""

MOVED = """
    select * from ({paired}) as paired where is_moved
    order by array_position({figures}::text[], figure), currency, abs(movement) desc nulls first, line
"""

TOTALS = """
    select
        currency,
        figure,
        case when grouping(total_by) = 0 then coalesce(total_by, '') end as total_by,
        sum(old_known) as old_known,
        sum(new_known) as new_known,
        sum(old_unknowns)::bigint as old_unknowns,
        sum(new_unknowns)::bigint as new_unknowns,
        sum(movement) filter (where coalesce(old_known, new_known) is not null) as movement,
        count(*) filter (where movement is null) as unknown_movements,
        count(*) filter (where is_moved) as moved_count
    from ({paired}) as paired
    group by currency, figure, rollup (paired.total_by)
    having bool_or(is_moved)
    order by currency, array_position({figures}::text[], figure), grouping(paired.total_by), 3
"""


@dataclass(frozen=True)
class Movements:
    ledger: Ledger
    totals: list[dict[str, Any]]  # by currency, amount and group. Where `total_by` is None, it is of every group.
    lines: list[dict[str, Any]]  # the largest movements first, within each currency


def lacks(connection: psycopg.Connection, ledger: Ledger, new: Identifier) -> list[str]:
    """The columns that the ledger needs, and that the live mart or the trial's does not have."""
    present = columns_of(connection, Identifier(LIVE, ledger.mart)).keys() & columns_of(connection, new).keys()
    return sorted(ledger.columns - present)


def movements(connection: psycopg.Connection, ledger: Ledger, new: Identifier) -> Movements:
    figures = list(ledger.amounts)
    paired = SQL(PAIRED).format(
        columns=_listed(map(Identifier, sorted(ledger.columns))),
        old=Identifier(LIVE, ledger.mart),
        new=new,
        only=SQL("{} = {}").format(Identifier(ledger.only[0]), ledger.only[1]) if ledger.only else SQL("true"),
        group=Identifier(ledger.group),
        label=SQL("concat_ws(' ', {})").format(_listed(map(Identifier, ledger.label))),
        verdict=Identifier(ledger.verdict) if ledger.verdict else SQL("null"),
        amounts=_listed(SQL("({}, {}::numeric)").format(name, Identifier(name)) for name in ledger.amounts),
        key=_listed(map(Identifier, ledger.key)),
        first=figures[0],
    )
    with connection.cursor(row_factory=dict_row) as cursor:
        totals = cursor.execute(SQL(TOTALS).format(paired=paired, figures=figures)).fetchall()
        lines = cursor.execute(SQL(MOVED).format(paired=paired, figures=figures)).fetchall() if totals else []
    return Movements(ledger, totals, lines)


def amount_of(line: Mapping[str, Any], side: str) -> Decimal | None:
    """A line's `old` or `new` amount, or None if it is not there or any part of it is unknown."""
    return None if line[f"{side}_unknowns"] else line[f"{side}_known"]


def _listed(parts: Iterable[Composable]) -> Composable:
    return SQL(", ").join(parts)
