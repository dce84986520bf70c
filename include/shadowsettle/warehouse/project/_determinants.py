"""Finds a project's determinants, each a model and a row, and refuses any that is half declared or misspelt."""

import csv
from collections.abc import Iterator
from pathlib import Path

from shadowsettle.errors import ShadowsettleError

SHIPPED_SEED = "determinants"
REQUIRED = ("determinant", "account_kinds", "rate_units", "quantity_unit", "wording")
FLAGS = ("needs_mic", "needs_loss_factors", "skips_quarter_hours")
# What the pricing models can give a determinant.
CHOICES = {
    "account_kinds": ("meter_point", "supplier_unit", "portfolio"),
    "registers": ("50", "51"),
    "optional_registers": ("51",),
    "read_units": ("KWH", "KVH", "KVA"),
}
COLUMNS = {*REQUIRED, *FLAGS, *CHOICES, "supplier_unit_wording"}


def determinant_variables(project: Path) -> dict[str, list[str]]:
    """The dbt variables that name the determinants' models and seeds. Of two seeds, the later one's row wins."""
    paths = (project / "models" / "intermediate" / "determinants").glob("int_determinant_*.sql")
    names = sorted(path.stem.removeprefix("int_determinant_") for path in paths)
    if not any((project / "models").rglob("int_determinants.sql")):
        return {"determinants": names}  # In a copy of older rules, determinants have no rows.
    folder = project / "seeds"
    seeds = [*folder.rglob(f"{SHIPPED_SEED}.csv"), *sorted(folder.rglob(f"{SHIPPED_SEED}_*.csv"))]
    _check(project, seeds, names)
    return {"determinants": names, "determinant_seeds": [seed.stem for seed in seeds]}


def _check(project: Path, seeds: list[Path], names: list[str]) -> None:
    units = tuple(row["per"] for seed in (project / "seeds").rglob("rate_units.csv") for _, row in _rows(seed))
    places: dict[tuple[str, bool], str] = {}
    for seed in seeds:
        for line_number, row in _rows(seed):
            place = f"{seed.relative_to(project)}, line {line_number}"
            if fault := next(_faults(row, names, units), None):
                raise ShadowsettleError(f"{place}: {fault}")
            first = places.setdefault((row["determinant"], seed.stem == SHIPPED_SEED), place)
            if first != place:
                raise ShadowsettleError(f"{place}: {row['determinant']} already has a row, in {first}. Keep one.")
    if undeclared := sorted(set(names) - {name for name, _ in places}):
        raise ShadowsettleError(
            f"The model int_determinant_{undeclared[0]} has no row that says what it measures. "
            f"Add a seed such as seeds/{SHIPPED_SEED}_own.csv, with your own values in this form:\n"
            "determinant,account_kinds,rate_units,quantity_unit,registers,read_units,wording\n"
            f"{undeclared[0]},meter_point,kWh MWh,kWh,50,KWH,the rule in words\n"
            "Leave registers and read_units blank if it needs no meter data."
        )


def _rows(seed: Path) -> Iterator[tuple[int, dict[str, str]]]:
    try:
        text = seed.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError as error:
        raise ShadowsettleError(f"The seed {seed.name} is not UTF-8 text. Save it as CSV UTF-8.") from error
    reader = csv.DictReader(text.splitlines(keepends=True), restkey="", restval="")
    for row in reader:
        yield reader.line_num, row


def _faults(row: dict[str, str], names: list[str], units: tuple[str, ...]) -> Iterator[str]:
    if "" in row:
        yield "it has more cells than headings. Put quotes around a cell that holds a comma."
    for column in sorted(row.keys() - COLUMNS):
        yield f'"{column}" is not a column. The columns are {", ".join(sorted(COLUMNS))}.'
    for column in REQUIRED:
        if not row.get(column, "").strip():
            yield f"{column} is blank."
    for column, choices in (CHOICES | {"rate_units": units}).items():
        for word in row.get(column, "").split():
            if word not in choices:
                yield f'{column} has "{word}", and may list only these, with spaces between: {" ".join(choices)}'
    for column in FLAGS:
        if row.get(column, "").lower() not in ("", "true", "false"):
            yield f'{column} is "{row[column]}", and must be true, false or blank.'
    if not row.get("registers", "").strip() and (row.get("read_units") or row.get("optional_registers")):
        yield "it uses meter data, so registers must say what it needs from an interval meter."
    if (name := row["determinant"]) not in names:
        yield f"{name} has no model. Add models/intermediate/determinants/int_determinant_{name}.sql."
