"""Reads what is to be disputed from the marts, with its working. Each item has the columns of ops.dispute_items."""

from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal
from functools import cache
from uuid import UUID

from shadowsettle.errors import UsageError
from shadowsettle.reports._verdicts import has_findings
from shadowsettle.reports.explain import working_of
from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.wording import charge_name, money, number, verdict

LIVE_ITEMS = """
    select items.* from dispute_items as items inner join disputes using (dispute_id)
    where disputes.status not in ('refused', 'recovered')
"""
LINES_AND_THEIR_VAT = """
    select
        lines.*, lines.variance as disputed_amount,
        case when invoices.jurisdiction = 'GB' then 'gb_line' else 'line' end as kind, siblings.*
    from invoice_variances as lines
    inner join invoices using (invoice_id)
    cross join lateral (
        select
            count(*) filter (
                where other.line_id < lines.line_id
                    and (other.timeslot, other.serial_number, other.state, other.period_start, other.period_end)
                    is not distinct from
                    (lines.timeslot, lines.serial_number, lines.state, lines.period_start, lines.period_end)
            ) as twins_before,
            array_remove(array_agg(distinct coalesce(other.timeslot, '')), coalesce(lines.timeslot, ''))
                as other_timeslots
        from invoice_variances as other
        where (other.account = lines.account or (other.account is null and lines.account is null))
            and other.invoice_id = lines.invoice_id and other.charge = lines.charge
    ) as siblings
    where lines.record_id in (select record_id from invoice_variances where line_id = any(%(ids)s))
        and (lines.line_id = any(%(ids)s) or lines.charge = 'vat')
    order by lines.invoice_date, lines.invoice_number, lines.line_id
"""
_REPAID = """
    select from findings
    where kind = 'charge' and (line_id = %(line_id)s or (%(charge)s = 'vat' and record_id = %(record_id)s))
    having bool_and(open_amount = 0 and credited_amount <> 0)
"""
# Whose volume a statement is set against: the first whose amount is known.
SEM_CHECKS = {"internal": "our own", "operator": "the meter operator's", "pir": "the market's own"}
HALF_HOUR = """
    select amounts.*, later.statement as later_statement
    from sem_variances as amounts
    left join lateral (
        select later.statement
        from statements as days
        inner join sem_variances as later using (settlement_date, statement)
        where days.settlement_date = amounts.settlement_date and days.previous_statement = amounts.statement
            and (later.supplier_unit, later.component, later.period)
                = (amounts.supplier_unit, amounts.component, amounts.period)
            and later.statement_amount <> amounts.statement_amount
    ) as later on true
    where (amounts.supplier_unit, amounts.statement, amounts.component, amounts.settlement_date, amounts.period)
        = (%s, %s, %s, %s, %s)
"""


class Disputable:
    def __init__(self, marts: Marts, tolerance: Decimal) -> None:
        self.marts, self.tolerance = marts, tolerance
        self.live = {_subject(item): item["dispute_id"] for item in marts.execute(LIVE_ITEMS).fetchall()}

    def lines(self, line_ids: Collection[UUID]) -> Iterator[Row]:
        """The lines, and the VAT of their records where that differs too."""
        lines = self.marts.execute(LINES_AND_THEIR_VAT, {"ids": list(line_ids)}).fetchall()
        if set(line_ids) - {line["line_id"] for line in lines}:
            raise UsageError("That line is not in the marts. Its invoice may have been sent again: open it afresh.")
        working = cache(lambda invoice_id, line_number: working_of(self.marts, invoice_id, line_number))
        for line in lines:
            if not (fault := self._fault_of_line(line)):
                yield line | {"working": working(line["invoice_id"], line["line_number"])}
            elif line["line_id"] in line_ids:
                where = f" on line {line['line_number']}" if line["line_number"] else ""
                name = charge_name(line["charge"], line["timeslot"])
                raise UsageError(f"The charge {name}{where} of invoice {line['invoice_number']} {fault}.")

    def net_total(self, invoice_id: UUID) -> Row:
        invoice = self.marts.execute("select * from invoices where invoice_id = %s", [invoice_id]).fetchone()
        if invoice is None:
            raise UsageError("That invoice is not in the marts.")
        if not invoice["is_entered"]:
            raise UsageError(f"Invoice {invoice['invoice_number']} has a backing sheet. Dispute its lines.")
        item = invoice | {
            "kind": "net_total",
            "charge": "net_total",
            "cause": "net_total",
            "invoiced_amount": invoice["invoiced_net"],
            "shadow_amount": invoice["shadow_net"],
            "disputed_amount": None if invoice["invoiced_net"] is None else invoice["open_variance"],
        }
        if fault := self._fault(item):
            raise UsageError(f"The net total of invoice {invoice['invoice_number']} {fault}.")
        return item | {"working": working_of(self.marts, invoice_id)}

    def half_hour(self, key: str) -> Row:
        try:
            unit, statement, component, day, period = key.split("|")
            parameters = [unit, statement, component, date.fromisoformat(day), int(period)]
        except ValueError:
            raise UsageError(f'"{key}" is not a half-hour. Write unit|statement|component|YYYY-MM-DD|period.') from None
        name = f"{component} of {unit} in period {period} of {day}, on the statement {statement},"
        amount = self.marts.execute(HALF_HOUR, parameters).fetchone()
        if amount is None:
            raise UsageError(f"{name} has not been billed.")
        if amount["later_statement"]:
            raise UsageError(f"{name} has been billed anew on {amount['later_statement']}. Dispute that one.")
        # Marts from an older copy of the rules have the differences, but no overcharges and no verdict.
        known = (c for c in SEM_CHECKS if amount.get(f"{c}_overcharge_amount", amount[f"{c}_difference"]) is not None)
        check = next(known, None)
        if check is None:
            raise UsageError(f"{name} could not be checked, so it has no variance to dispute.")
        item = amount | {
            "kind": "half_hour",
            "scheme": "SEM",
            "sender": None,
            "account": unit,
            "charge": component,
            "cause": f"{check}_volume",
            "period_start": amount["settlement_date"],
            "period_end": amount["settlement_date"],
            "invoiced_quantity": amount["pir_mwh"],
            "shadow_quantity": amount[f"{check}_mwh"],
            "invoiced_amount": amount["statement_amount"],
            "shadow_amount": amount[f"{check}_amount"],
            "disputed_amount": -amount[f"{check}_difference"],
        }
        is_judged_wrong = amount["finding_count"] > 0 if amount.get("is_newest") else None
        if fault := self._fault(item, is_judged_wrong=is_judged_wrong):
            raise UsageError(f"{name} {fault}.")
        self.live[_subject(item)] = None
        return item | {"working": "\n".join(_half_hour_working(item, check))}

    def _fault_of_line(self, line: Row) -> str | None:
        if line["is_cancelled"]:
            return f"has been cancelled or replaced by invoice {line['cancelled_by_invoice_number']}"
        if has_findings(self.marts) and self.marts.execute(_REPAID, line).rowcount:
            return "has been credited in full"
        return self._fault(line, is_judged_wrong=line["cause"] not in ("match", "passed_through"))

    def _fault(self, item: Row, *, is_judged_wrong: bool | None = None) -> str | None:
        amount = item["disputed_amount"]
        if amount is None:
            return "could not be checked, so it has no variance to dispute"
        if not amount or not (abs(amount) > self.tolerance if is_judged_wrong is None else is_judged_wrong):
            return "has no variance to dispute"
        if _subject(item) not in self.live:
            return None
        dispute_id = self.live[_subject(item)]
        return f"is already in dispute {dispute_id}" if dispute_id else "is chosen on two statements"


def _subject(item: Row) -> object:
    """Gives a key for what an item disputes. A half-hour has the same key whichever statement billed it."""
    if item["kind"] == "half_hour":
        return item["account"], item["charge"], item["period_start"], item["period"]
    return item["invoice_id" if item["kind"] == "net_total" else "line_id"]


def _half_hour_working(item: Row, chosen: str) -> Iterator[str]:
    currency = item["currency"]
    yield f"{item['charge']} of {item['account']}, period {item['period']} of {item['period_start']}"
    yield f"Statement {item['statement']}, line {item['line_number']} of {item['file_name']}"
    yield ""
    yield f"Result: {verdict(item['disputed_amount'], currency)}, at {SEM_CHECKS[chosen]} volume."
    yield f"  Billed: {money(item['invoiced_amount'], currency)}"
    yield "  Working: the volume less the traded position, times the price."
    for check, whose in SEM_CHECKS.items():
        if item[f"{check}_difference"] is None:
            yield f"  At {whose} volume: unknown"
        else:
            volume = f"({number(item[f'{check}_mwh'], 9)} - {number(item['position_mwh'], 9)}) MWh"
            amount = money(item[f"{check}_amount"], currency)
            yield f"  At {whose} volume: {volume} x {number(item['price'])} = {amount}"
