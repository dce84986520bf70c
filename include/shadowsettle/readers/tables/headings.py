"""Finds a sheet's heading row, and matches it with a layout's columns."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from shadowsettle.layouts.schema import TableLayout, plain_name
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.reading import Reading
from shadowsettle.readers.tables.sheets import Row, Sheet, filled_width

MOST_TITLE_CELLS = 3


@dataclass
class Fit:
    """How well a sheet fits a layout. It is recognised when nothing is missing."""

    line: int
    positions: dict[str, int]
    missing: list[str]
    headings: list[str] = field(default_factory=list)  # empty where fields are known by their order
    extra: list[str] = field(default_factory=list)
    repeated: list[str] = field(default_factory=list)

    @property
    def closeness(self) -> tuple[int, int]:
        return len(self.positions), -len(self.missing)


def fit_headings(sheet: Sheet, layout: TableLayout) -> Fit:
    """Finds the row near the top that best matches the layout's headings. Any rows above it are titles."""
    return max((fit_row(row, layout) for row in sheet.top), key=lambda fit: fit.closeness)


def fit_row(row: Row, layout: TableLayout) -> Fit:
    fit = Fit(row[0], {}, [], [cell.strip() for cell in row[1]])
    for position, heading in enumerate(fit.headings):
        name = layout.column_by_heading.get(plain_name(heading))
        if name in fit.positions:
            fit.repeated.append(heading)
        elif name:
            fit.positions[name] = position
        elif heading:
            fit.extra.append(heading)
    fit.missing = [name for name, column in layout.columns.items() if not column.optional and name not in fit.positions]
    return fit


def check_headings(sheet: Sheet, fit: Fit, reading: Reading) -> None:
    if fit.repeated:
        raise ReadError.at(sheet.source, fit.line, f"{quoted(fit.repeated[0])} repeats another column; remove one")
    for heading in fit.extra:
        reading.note(f"column {quoted(heading)}")


def rows_under_headings(sheet: Sheet, fit: Fit, reading: Reading) -> Iterator[Row]:
    check_headings(sheet, fit, reading)
    rows = sheet.rows()
    for line, cells in rows:
        if line == fit.line:
            break
        filled = sum(bool(cell.strip()) for cell in cells)
        if filled_width(cells) >= len(fit.positions) or filled > max(MOST_TITLE_CELLS, len(fit.positions) // 2):
            raise ReadError.at(sheet.source, line, f"looks like data, but is above the headings on line {fit.line}")
        reading.note(f"line {line}, above the headings: {quoted(' '.join(cells).strip())}")
    return aligned(sheet, fit, rows)


def aligned(sheet: Sheet, fit: Fit, rows: Iterable[Row]) -> Iterator[Row]:
    """The rows, refusing any whose cells may have slipped from under their headings."""
    width = filled_width(fit.headings)
    padded_width = 0
    for row in rows:
        line, cells = row
        if len(cells) != width:
            padded_width = padded_width or len(cells)
            if len(cells) < width:
                cause = f"has {len(cells)} cells under {width} headings; the line may be cut short"
                raise ReadError.at(sheet.source, line, cause)
            if filled_width(cells) > width or len(cells) != padded_width:
                cause = f"has {len(cells)} cells under {width} headings; put quotes round a value with the separator"
                raise ReadError.at(sheet.source, line, cause)
        else:
            padded_width = padded_width or width
        if cells != fit.headings:  # files that were joined end to end repeat their headings
            yield row
