"""Reads the findings layer for the command line, the documents and the desk. Every verdict here is the marts'.

Marts that older rules built have no such layer: ask `has_findings` first. The words for its codes are in
_verdict_words.py, and `Filters.parse` takes what a person typed.
"""

from collections.abc import Collection
from uuid import UUID

from psycopg.sql import SQL, Composable, Identifier, Literal

from shadowsettle.errors import UsageError
from shadowsettle.reports._portfolio import has_mart
from shadowsettle.reports._verdict_words import CERTAINTIES, KINDS
from shadowsettle.reports.marts import Marts, Row
from shadowsettle.warehouse.results._filters import Filters, column_for
from shadowsettle.warehouse.results._states import BIGGEST_FIRST, FINDINGS_WITH_STATE, STATES

__all__ = ["BIGGEST_FIRST", "FINDINGS_WITH_STATE", "STATES", "Filters"]

_FILTERED = ("month_start", "scheme", "invoice_number", "account", "kind", "certainty", "state", "amount")
_TOTALS = """
    select
        currency, certainty, count(*) as finding_count,
        sum(net_amount) as net_amount, sum(vat_amount) as vat_amount, sum(amount) as amount,
        sum(credited_amount) as credited_amount, sum(open_amount) as open_amount
    from {findings} as findings
    where {condition}
    group by currency, certainty
    order by currency, certainty = 'query', certainty desc
"""
_RESULT = """
    select
        min(currency) as currency,
        coalesce(sum(amount) filter (where certainty <> 'query' and amount > 0), 0) as over_amount,
        coalesce(-sum(amount) filter (where certainty <> 'query' and amount < 0), 0) as under_amount,
        bool_or(certainty = 'at_least' and amount > 0) as is_over_at_least,
        bool_or(certainty = 'at_least' and amount < 0) as is_under_at_least,
        coalesce(sum(credited_amount) filter (where certainty <> 'query'), 0) as credited_amount,
        coalesce(sum(open_amount) filter (where certainty <> 'query'), 0) as open_amount,
        bool_or(certainty <> 'query' and open_amount <> 0) as is_any_open,
        sum(open_amount) filter (where certainty = 'query') as query_amount,
        bool_or(vat_amount is not null) as has_vat
    from findings where {}
"""
_UNCONFIRMED = """
    select
        currency, reason, remedy, sum(line_count)::bigint as line_count, sum(amount) as amount,
        count(distinct invoice_id) as invoice_count, min(invoice_number) as first_invoice_number
    from unconfirmed_amounts
    where %(invoice_id)s::uuid is null or invoice_id = %(invoice_id)s
    group by currency, reason, remedy
    order by currency, abs(sum(amount)) desc, reason, remedy
"""
# A GB line's deadline is that of the invoice on which its error first arose. Those still to come are first.
GB_DEADLINES = """
    with overcharges as (
        select
            findings.scheme, findings.open_amount,
            coalesce(lines.party_id, findings.account, invoices.recipient_id) as party_id,
            coalesce(lines.error_invoice_number, findings.invoice_number) as error_invoice_number,
            coalesce(lines.dispute_by, invoices.dispute_by) as dispute_by
        from findings
        inner join invoices using (invoice_id)
        left join emr_lines as lines using (line_id)
        where invoices.jurisdiction = 'GB' and findings.open_amount > 0 and findings.certainty <> 'query'
    )
    select
        error_invoice_number, party_id, dispute_by, dispute_by - today as days_left,
        sum(open_amount) as overcharge, count(*) over () as invoice_count
    from overcharges, cast(now() at time zone 'Europe/London' as date) as today
    group by scheme, party_id, error_invoice_number, dispute_by, today
    order by dispute_by < today, abs(dispute_by - today), error_invoice_number, party_id
    limit %s
"""
_SCHEMES = """
    select scheme from charges union select scheme from rates union select scheme from invoice_positions
    union select unnest('{SEM,GB_CFD,GB_CM}'::text[])
"""


def has_findings(marts: Marts) -> bool:
    return has_mart(marts, "findings") and has_mart(marts, "headlines")


def headlines(marts: Marts) -> list[Row]:
    """One row for each currency."""
    return marts.execute("select * from headlines order by currency").fetchall()


def position(marts: Marts, invoice_id: UUID) -> Row | None:
    return marts.execute("select * from invoice_positions where invoice_id = %s", [invoice_id]).fetchone()


def unconfirmed(marts: Marts, invoice_id: UUID | None = None) -> list[Row]:
    """What is unconfirmed on one invoice or on all, by currency and reason, with the biggest first."""
    return marts.execute(_UNCONFIRMED, {"invoice_id": invoice_id}).fetchall()


def findings(
    marts: Marts, filters: Filters | None = None, limit: int | None = None, offset: int = 0, **columns: object
) -> list[Row]:
    """The findings that pass the filters and have those values in `columns`, each with `state` and `dispute_id`.

    In each currency the biggest open amount comes first, and queries come last.
    """
    query = SQL("select * from {} as findings where {} order by {} limit {} offset {}").format(
        SQL(FINDINGS_WITH_STATE), condition(filters, **columns), SQL(BIGGEST_FIRST), Literal(limit), Literal(offset)
    )
    return marts.execute(query).fetchall()


def finding_totals(marts: Marts, filters: Filters | None = None, **columns: object) -> list[Row]:
    """The count and sums of the same findings, for each currency and certainty."""
    query = SQL(_TOTALS).format(findings=SQL(FINDINGS_WITH_STATE), condition=condition(filters, **columns))
    return marts.execute(query).fetchall()


def biggest_open(marts: Marts, currency: str, limit: int, *, are_queries: bool = False) -> list[Row]:
    """The open findings that count in the headline, or else the open queries."""
    query = f"""
        select *, count(*) over () as open_count from {FINDINGS_WITH_STATE} as findings
        where currency = %s and open_amount <> 0 and (certainty = 'query') = %s
        order by {BIGGEST_FIRST} limit %s
    """
    return marts.execute(query, [currency, are_queries, limit]).fetchall()


def result(marts: Marts, **columns: object) -> Row:
    """What the findings with those values come to, such as a line's or an invoice's. They are in one currency."""
    return marts.execute(SQL(_RESULT).format(condition(None, **columns))).fetchall()[0]


def findings_by_id(marts: Marts, start: str, limit: int) -> list[Row]:
    """The findings whose id starts with these hexadecimal digits."""
    query = f"select * from {FINDINGS_WITH_STATE} as findings where finding_id between %s and %s order by 1 limit %s"
    return marts.execute(query, [UUID(start.ljust(32, "0")), UUID(start.ljust(32, "f")), limit]).fetchall()


def condition(filters: Filters | None = None, **columns: object) -> Composable:
    """A condition on FINDINGS_WITH_STATE. Its values are literals, so run it without parameters."""
    tests = [SQL("{} = {}").format(Identifier(name), Literal(value)) for name, value in columns.items()]
    return SQL(" and ").join([(filters or Filters()).condition("findings", _FILTERED), *tests])


def schemes(marts: Marts) -> list[str]:
    return sorted(row["scheme"] for row in marts.execute(_SCHEMES).fetchall())


def check_filters(marts: Marts, filters: Filters) -> None:
    """Refuses a value that names nothing, since an empty list would read as a clean bill."""
    kinds = [row["kind"] for row in marts.execute("select distinct kind from findings").fetchall()]
    _check_among("scheme", filters.scheme, schemes(marts))
    _check_among("kind", filters.kind, dict.fromkeys([*KINDS, *kinds]))
    _check_among("certainty", filters.certainty, CERTAINTIES)
    _check_among("state", filters.state, STATES)
    for number in filters.invoice:
        if not _is_in(marts, number, invoice_positions="invoice_number"):
            raise UsageError(
                f'No invoice "{number}" has been settled. `shadowsettle export invoice_positions` lists them.'
            )
    for account in filters.account:
        places = {"findings": "account", "meter_points": "mprn", "invoice_variances": "account"}
        if not _is_in(marts, account, **places, sem_daily_variances="supplier_unit"):
            raise UsageError(f'The account "{account}" is on no bill, and is not one of our meter points.')


def check_export_filters(marts: Marts, mart: str, filters: Filters) -> list[str]:
    """The same for any mart. Another mart's kinds and states are its own, so one that no row has gets only a remark."""
    query = "select attname from pg_attribute where attrelid = to_regclass(quote_ident(%s)) and attnum > 0"
    if not (columns := [row["attname"] for row in marts.execute(query, [mart]).fetchall()]):
        return []
    if mart == "findings":
        check_filters(marts, filters)
        return []
    used = {name: column_for(name, mart, columns) for name in filters.given()}
    absent = {
        name: tuple(word for word in getattr(filters, name) if not _is_in(marts, word, **{mart: used[name]}))
        for name in ("scheme", "invoice", "account", "kind", "certainty", "state")
    }
    if has_findings(marts):
        check_filters(marts, Filters(scheme=absent["scheme"], invoice=absent["invoice"], account=absent["account"]))
    return [f'No row of {mart} has the {used[name]} "{word}".' for name, words in absent.items() for word in words]


def _check_among(name: str, typed: Collection[str], known: Collection[str]) -> None:
    for word in typed:
        if word.casefold() not in map(str.casefold, known):
            raise UsageError(f'"{word}" is not a {name}. Choose from: {", ".join(known)}.')


def _is_in(marts: Marts, value: str, /, **column_of: str) -> bool:
    query = SQL("select from {} where upper(btrim({}::text)) = upper(%s) limit 1")
    return any(
        marts.execute(query.format(Identifier(mart), Identifier(column)), [value]).rowcount
        for mart, column in column_of.items()
    )
