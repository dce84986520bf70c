"""What is unconfirmed for a reason that no unchecked line shows: GB's levies, the SEM, and the queries."""

import shlex
from collections.abc import Iterator

from shadowsettle.reports import _verdicts
from shadowsettle.reports._verdict_words import reason_label
from shadowsettle.reports.marts import Marts
from shadowsettle.reports.status.gap import Gap
from shadowsettle.reports.wording import counted, money

SCHEMES = ("GB_CFD", "GB_CM", "SEM")

_REASONS = """
    select scheme, currency, reason, sum(amount) as amount, count(*) as invoice_count,
        min(array[invoice_number, remedy]) as example
    from unconfirmed_amounts
    where scheme = any(%s) and reason <> 'under_query'
    group by scheme, currency, reason
    order by scheme, currency, abs(sum(amount)) desc, reason
"""
# No position covers these yet.
_NOT_INVOICED = """
    with invoiced as materialized (select * from sem_invoice_variances where invoice_number is not null)
    select currency, sum(unconfirmed_amount - coalesce(query_amount, 0)) as amount, min(settlement_date) as first_day,
        count(distinct (supplier_unit, settlement_date, period)) as half_hour_count
    from sem_variances as amounts
    where is_newest and unconfirmed_amount <> coalesce(query_amount, 0) and not exists (
        select from invoiced
        where (invoiced.participant, invoiced.statement, invoiced.component)
                = (amounts.participant, amounts.statement, amounts.component)
            and amounts.settlement_date between invoiced.period_start and invoiced.period_end
    )
    group by currency
    order by currency
"""


def gaps(marts: Marts) -> Iterator[Gap]:
    for row in marts.execute(_REASONS, [list(SCHEMES)]).fetchall():
        number, remedy = row["example"]
        yield Gap(
            f"{row['scheme']}: {money(row['amount'], row['currency'])} on {counted(row['invoice_count'], 'invoice')} "
            f"is unconfirmed: {reason_label(row['reason'])}.",
            f"{remedy or ''} See: shadowsettle explain {shlex.quote(number)}".strip(),
        )
    for row in marts.execute(_NOT_INVOICED).fetchall():
        yield Gap(
            f"SEM: {money(row['amount'], row['currency'])} in {counted(row['half_hour_count'], 'half-hour')} that no "
            "invoice has billed yet is unconfirmed, for want of a price or a volume.",
            "Load the sem_prices, the settlement_calendar, and our meter data or the meter operator's aggregated "
            f"messages. See: shadowsettle sem --by day --from {row['first_day']}",
        )
    for row in _verdicts.headlines(marts):
        if row["query_count"]:
            yield Gap(
                f"Under query, with any VAT: {money(row['query_amount'], row['currency'])} in "
                f"{counted(row['query_count'], 'finding')}.",
                "For each, correct our records or dispute it with the sender: shadowsettle findings --certainty query",
            )
