"""Lists the loose money on the bills, with what is left of each piece."""

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.wording import counted, money, period

KINDS = {
    "adjustment": "adjustment",
    "second_cancellation": "second cancellation",
    "resettlement": "resettlement",
    "unpaired_cancellation": "cancels a line that is not loaded",
}
MOST_ROWS = 200
CREDITS = """
    select * from credits
    where (%(account)s::text is null or account = upper(btrim(%(account)s)))
        and (left_amount <> 0 or not %(is_left_only)s)
    order by invoice_date desc, invoice_number desc, line_number, credit_id
"""


def credits(marts: Marts, *, account: str | None = None, is_left_only: bool = False) -> list[Row]:
    """Rows of the mart, newest first."""
    return marts.execute(CREDITS, {"account": account, "is_left_only": is_left_only}).fetchall()


def print_credits(rows: list[Row], console: Console) -> None:
    words = (Column(name, overflow="fold") for name in ("Invoice", "Account", "Days", "Kind"))
    amounts = (Column(name, justify="right", no_wrap=True) for name in ("Billed", "Used", "Left"))
    table = Table(Column("Credit", no_wrap=True), *words, *amounts, box=None)
    for row in rows[:MOST_ROWS]:
        cells = (
            row["credit_id"].hex[:8],
            f"{row['invoice_number']} line {row['line_number']}" if row["line_number"] else row["invoice_number"],
            row["account"] or "",
            period(row["period_start"], row["period_end"]),
            KINDS.get(row["kind"], row["kind"]),
            *(
                money(x, row["currency"])
                for x in (row["amount"], row["amount"] - row["left_amount"], row["left_amount"])
            ),
        )
        table.add_row(*map(Text, cells))
    console.print(table)
    console.print("Amounts include any VAT that was billed. A credit is negative, and a debit is positive.")
    if len(rows) > MOST_ROWS:
        console.print(f"{counted(len(rows) - MOST_ROWS, 'more row')}: shadowsettle export credits")
