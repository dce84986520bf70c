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
    if is_supplier_unit(line.get("account")):
        return Determinant(row["quantity_unit"], row["supplier_unit_wording"] or row["wording"])
    return Determinant(
        row["quantity_unit"],
        row["wording"],
        registers=(*(row["registers"] or "").split(), *(row["optional_registers"] or "").split()),
        read_units=tuple((row["read_units"] or "").split()),
        needs_mic=row["needs_mic"],
    )


def _shipped_rows() -> list[Row]:
    """For marts built by older rules, which do not publish their determinants."""
    with (bundled.folder("dbt_project") / "seeds" / "determinants.csv").open(encoding="utf-8", newline="") as seed:
        return [row | {"needs_mic": row["needs_mic"] == "true"} for row in csv.DictReader(seed)]
