"""The figures behind a SEM invoice, and behind a half-hour of its statements."""

from collections.abc import Iterator

from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.wording import counted, money, number, period

VOLUMES = {"pir": "The market's (PIR)", "operator": "The meter operator's", "internal": "Ours"}
AMOUNTS = {
    "invoice": "Invoiced",
    "statement": "Its statements",
    "pir": "At the market's volumes (PIR)",
    "operator": "At the meter operator's volumes",
    "internal": "At our volumes",
}

# The mart repeats a period's latest invoice under the statement best_available.
_COMPONENTS = """
    select * from sem_invoice_variances where invoice_number = %s and statement <> 'best_available'
    order by component, statement, currency
"""
_AMOUNT = """
    select * from sem_variances
    where (supplier_unit, statement, component, settlement_date, period)
        = (%(account)s, %(statement)s, %(charge)s, %(period_start)s, %(period)s)
"""


def sem_invoice_working(marts: Marts, invoice: Row) -> Iterator[str]:
    for row in marts.execute(_COMPONENTS, [invoice["invoice_number"]]).fetchall():
        yield ""
        yield f"{row['component']}, statement {row['statement']}, {period(row['period_start'], row['period_end'])}"
        for side, label in AMOUNTS.items():
            yield f"  {label:<54}{money(row[f'{side}_amount'], row['currency']):>18}"
        if row["missing_day_count"]:
            yield f"  Without a statement: {counted(row['missing_day_count'], 'day')}."


def half_hour_working(marts: Marts, finding: Row) -> Iterator[str]:
    for row in marts.execute(_AMOUNT, finding).fetchall():
        yield ""
        yield f"{row['component']} of {row['supplier_unit']}, period {row['period']} of {row['settlement_date']}"
        yield f"  Statement {row['statement']}, line {row['line_number']} of {row['file_name']}"
        yield f"  Billed: {money(row['statement_amount'], row['currency'])} before VAT"
        yield "  Working: the volume less the traded position, times the price."
        for side, whose in VOLUMES.items():
            if row[f"{side}_difference"] is None:
                yield f"    {whose}: unknown{', or incomplete' if side == 'internal' else ''}"
            else:
                amount = money(row[f"{side}_amount"], row["currency"])
                volume = f"({number(row[f'{side}_mwh'], 9)} - {number(row['position_mwh'], 9)}) MWh"
                yield f"    {whose}: {volume} x {number(row['price'])} = {amount}"
