"""The overview's money where the marts have no `findings`, because older rules built them.

Only here does the desk add up variances itself.
"""

from decimal import Decimal
from typing import Any

from shadowsettle.desk.visit import Row, Visit
from shadowsettle.reports import findings
from shadowsettle.reports.sem import has_sem_marts
from shadowsettle.reports.sem_findings import sem_findings, sem_totals
from shadowsettle.reports.sem_table import SIDE_NAMES
from shadowsettle.reports.wording import cause_label

INVOICED = """
    select
        currency, count(*) as invoice_count, sum(invoiced_net + coalesce(invoiced_vat, 0)) as invoiced
    from invoices
    where invoiced_net is not null
    group by currency
    order by currency
"""

STAKES = f"""
    select
        currency, scheme, cause,
        coalesce(sum(variance) filter (where variance > 0), 0) as overcharged,
        coalesce(-sum(variance) filter (where variance < 0), 0) as undercharged
    from (
        select currency, scheme, cause, variance from invoice_variances
        where {findings.DIFFERS} and line_number is not null and not is_cancelled and variance <> 0
        union all
        select currency, scheme, 'net_total', open_variance from invoices
        where is_entered and abs(open_variance) > %(tolerance)s
    ) as open
    group by currency, scheme, cause
    order by currency, overcharged desc, undercharged desc, scheme, cause
"""

# The summary's query is given only the lines that can be among the biggest, and so the findings are counted here.
FINDINGS = f"""
    with sizes as materialized (
        select currency, invoice_id, invoice_number, line_number, abs(sum(variance)) as size
        from marts.invoice_variances
        where {findings.DIFFERS} and not is_cancelled and variance <> 0
        group by currency, invoice_id, invoice_number, line_number
    ),
    left_out as (
        select currency, greatest(count(*) - %(limit)s, 0) as line_count from sizes group by currency
    ),
    invoice_variances as (
        select charges.* from left_out
        cross join lateral (
            select * from sizes where currency = left_out.currency
            order by size desc, invoice_number, line_number
            limit %(limit)s
        ) as biggest
        inner join marts.invoice_variances as charges using (invoice_id, line_number)
    )
    select
        findings.*, line.line_id, entered.invoice_id,
        finding_count + coalesce(left_out.line_count, 0) as total_count
    from ({findings.FINDINGS}) as findings
    left join left_out using (currency)
    left join lateral (
        select line_id from marts.invoice_variances as charges
        where (charges.invoice_number, charges.line_number) = (findings.invoice_number, findings.line_number)
            and charges.account is not distinct from findings.account and charges.currency = findings.currency
            and charges.cause = findings.cause and not charges.is_cancelled
        order by charge = 'vat', abs(charges.variance) desc, charge
        limit 1
    ) as line on true
    left join lateral (
        select invoice_id from invoices
        where is_entered and (invoice_number, open_variance) = (findings.invoice_number, findings.variance)
        limit 1
    ) as entered on true
    order by findings.currency, place
"""


def money_at_stake(desk: Visit, shown: int) -> dict[str, Any]:
    """What overview/without_findings.html shows."""
    tolerance = desk.settings.tolerance
    sem = sem_totals(desk.marts, tolerance) if has_sem_marts(desk.marts) else []
    stakes = desk.rows(STAKES, {"tolerance": tolerance})
    unchecked = desk.rows(findings.UNCHECKED)
    return {
        "headlines": _headlines(desk, stakes, unchecked),
        "stakes": stakes,
        "findings": desk.rows(FINDINGS, {"tolerance": tolerance, "limit": shown}),
        "unchecked": unchecked,
        "sem": sem,
        "half_hours": sem_findings(desk.marts, tolerance, shown) if sem else [],
        "cause_label": cause_label,
        "why_unchecked": findings.why_unchecked,
        "side_names": SIDE_NAMES,
    }


def _headlines(desk: Visit, stakes: list[Row], unchecked: list[Row]) -> list[Row]:
    def total(rows: list[Row], column: str, currency: str) -> Decimal:
        return sum((row[column] for row in rows if row["currency"] == currency and row[column]), Decimal(0))

    return [
        {
            **row,
            "overcharged": total(stakes, "overcharged", row["currency"]),
            "undercharged": total(stakes, "undercharged", row["currency"]),
            "unchecked": total(unchecked, "amount", row["currency"]),
        }
        for row in desk.rows(INVOICED)
    ]
