"""Where a sheet differs from its nearest layout: what must be refused, and what to change in the layout."""

from shadowsettle.layouts.schema import Column, Layout, RecordLayout, ReferenceLayout, TableLayout
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.suggestions import ALIKE, MOST_NAMES, Suggestion, likeness
from shadowsettle.readers.tables.headings import Fit
from shadowsettle.readers.tables.sheets import Sheet, filled_width
from shadowsettle.readers.values.cells import cell_parser
from shadowsettle.readers.values.numbers import NumberStyle


def refuse_respelt_columns(sheet: Sheet, name: str, layout: Layout, fit: Fit) -> None:
    """Refuses a reference table if an unknown heading looks like an optional column that the table lacks.

    Other unknown columns are ignored, but ignoring a misspelt one would lose its values.
    """
    if not isinstance(layout, ReferenceLayout):
        return
    for column, spellings in _absent(layout, fit).items():
        for heading in fit.extra:
            if layout.columns[column].type != "text" and likeness(heading, spellings) >= ALIKE:
                if not _values_fit(sheet, fit, heading, layout.columns[column]):
                    cause = f"the column {quoted(heading)} is named like {column}, but its values do not fit that"
                    remedy = f"If it is {column}, correct it. If not, remove it or give it an unlike name"
                    raise ReadError.at(sheet.source, fit.line, f"{cause}. {remedy}")
                cause = f"the column {quoted(heading)} is not known, and may be {column}, which the file lacks"
                remedy = f"Rename it, or add it to headings or unused_headings in your own copy of {name}.yaml"
                error = ReadError.at(sheet.source, fit.line, f"{cause}. {remedy}")
                raise error.suggesting([_heading(name, layout, column, heading)])


def suggest_headings(name: str, layout: Layout, fit: Fit, sheet: Sheet | None = None) -> list[Suggestion]:
    """Pairs absent columns with unknown headings that are like them, and whose values in the sheet fit.

    A file that would still lack a column is some other table, and gets no suggestion.
    """
    if not fit.extra or not isinstance(layout, TableLayout):
        return []
    absent = _absent(layout, fit)
    close = [
        (likeness(heading, spellings), column, heading)
        for column, spellings in absent.items()
        for heading in fit.extra[:MOST_NAMES]
        if likeness(heading, spellings) >= ALIKE
        and (not sheet or _values_fit(sheet, fit, heading, layout.columns[column]))
    ]
    pairs: dict[str, str] = {}
    for _, column, heading in sorted(close, reverse=True):
        if column not in pairs and heading not in pairs.values():
            pairs[column] = heading
    if any(column not in pairs for column in fit.missing):
        return []
    return [_heading(name, layout, column, heading) for column, heading in pairs.items()]


def suggest_order(
    sheet: Sheet, name: str, layout: Layout, fit: Fit, fault: ReadError | None = None
) -> list[Suggestion]:
    """Suggests correcting the field order of a sheet without headings, and shows how its first record was read.

    A wrong order would spoil every record, so nothing is suggested if the `fault` is on some other line.
    """
    if fit.headings or not isinstance(layout, RecordLayout):
        return []
    for line, cells in sheet.top:
        width = filled_width(cells)
        if line > fit.line and width > len(layout.columns) // 2:
            if fault and fault.line != line and "detail_orders" not in str(fault):
                return []
            order = min(layout.detail_orders, key=lambda order: (len(order) < width, abs(len(order) - width)))
            others = [other for other in layout.detail_orders if other != order]
            order = order + ["-"] * (width - len(order))
            read_as = ", ".join(f"{field}={quoted(cell)}" for field, cell in zip(order, cells, strict=False))
            comment = (
                f'Put the first list in the file\'s order, with "-" for a field to ignore. Line {line} has: {read_as}'
            )
            return [Suggestion(name, ("detail_orders",), [order, *others], comment)]
    return []


def _absent(layout: TableLayout, fit: Fit) -> dict[str, list[str]]:
    return {name: [name, *column.headings] for name, column in layout.columns.items() if name not in fit.positions}


def _heading(name: str, layout: TableLayout, column: str, heading: str) -> Suggestion:
    entry = layout.columns[column].model_dump(exclude_defaults=True)
    entry["headings"] = [*(layout.columns[column].headings or [column]), heading]
    return Suggestion(name, ("columns", column), entry, f"If {quoted(heading)} is {column}:")


def _values_fit(sheet: Sheet, fit: Fit, heading: str, column: Column) -> bool:
    """Whether the first values under a heading can be read as this column.

    Rows that are narrower than the headings, such as a header record or a footer, are left out.
    """
    position, width = fit.headings.index(heading), filled_width(fit.headings)
    cells = [cells[position] for line, cells in sheet.top if line > fit.line and len(cells) >= width]
    parse = cell_parser(column, NumberStyle(lambda: iter(cells), sheet.delimiter))
    try:
        values = [parse(cell) for cell in cells]
    except ValueError:
        return False
    return not column.codes or all(value in column.codes for value in values if value)
