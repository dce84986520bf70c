"""What reports say of each determinant, and which meter data they show for it."""

import csv
from dataclasses import dataclass

from shadowsettle import bundled
from shadowsettle.reports._portfolio import rows_if_built
from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.wording import is_supplier_unit


@dataclass(frozen=True)
class Determinant:
    quantity_unit: str = ""
    wording: str = ""
    registers: tuple[str, ...] = ()
    read_units: tuple[str, ...] = ()
    needs_mic: bool = False
    needs_loss_factors: bool = False
    account_kinds: tuple[str, ...] = ()


# VAT is worked out from other lines, so it has neither a model among the determinants nor a row.
VAT = Determinant(wording="the charges that it taxes x the rate on the invoice date")


def determinant_of(marts: Marts, line: Row) -> Determinant:
    """A line's determinant, as it applies to the line's account. One that is not declared has nothing to show."""
    if line["determinant"] == "vat":
        return VAT
    rows = rows_if_built(marts, "determinant_rules", "select * from determinant_rules") or _shipped_rows()
    row = next((row for row in rows if row["determinant"] == line["determinant"]), None)
    if row is None:
        return Determinant()
    kinds = tuple(row["account_kinds"].split())
    if is_supplier_unit(line.get("account")):
        return Determinant(row["quantity_unit"], row["supplier_unit_wording"] or row["wording"], account_kinds=kinds)
    return Determinant(
        row["quantity_unit"],
        row["wording"],
        registers=(*(row["registers"] or "").split(), *(row["optional_registers"] or "").split()),
        read_units=tuple((row["read_units"] or "").split()),
        needs_mic=row["needs_mic"],
        needs_loss_factors=row["needs_loss_factors"],
        account_kinds=kinds,
    )


def _shipped_rows() -> list[Row]:
    """For marts built by older rules, which do not publish their determinants."""
    flags = ("needs_mic", "needs_loss_factors")
    with (bundled.folder("dbt_project") / "seeds" / "determinants.csv").open(encoding="utf-8", newline="") as seed:
        return [row | {flag: row[flag] == "true" for flag in flags} for row in csv.DictReader(seed)]
