"""Where a sheet differs from its nearest layout: what must be refused, and what to change in the layout."""

from shadowsettle.layouts.schema import Layout, RecordLayout, ReferenceLayout, TableLayout
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.headings import Fit
from shadowsettle.readers.sheets import Sheet, filled_width
from shadowsettle.readers.suggestions import ALIKE, Suggestion, likeness, pair_names


def refuse_respelt_columns(sheet: Sheet, name: str, layout: Layout, fit: Fit) -> None:
    """A reference table may have other columns, but one that looks like an optional column must not be left out."""
    if not isinstance(layout, ReferenceLayout):
        return
    for column, spellings in _absent(layout, fit).items():
        for heading in fit.extra:
            if layout.columns[column].type != "text" and likeness(heading, spellings) >= ALIKE:
                cause = f"the column {quoted(heading)} is not known, and may be {column}, which the file lacks"
                remedy = f"Rename it, or add it to headings or unused_headings in your own copy of {name}.yaml"
                error = ReadError.at(sheet.source, fit.line, f"{cause}. {remedy}")
                raise error.suggesting([_heading(name, layout, column, heading)])


def suggest_headings(name: str, layout: Layout, fit: Fit) -> list[Suggestion]:
    """The columns that a file must have come first. An optional one is paired only with a heading that is left."""
    if not fit.extra or not isinstance(layout, TableLayout):
        return []
    absent = _absent(layout, fit)
    pairs = pair_names({column: absent[column] for column in absent if column in fit.missing}, fit.extra)
    optional = {column: absent[column] for column in absent if column not in pairs and column != "withdrawn"}
    pairs |= pair_names(optional, [heading for heading in fit.extra if heading not in pairs.values()])
    return [_heading(name, layout, column, heading) for column, heading in pairs.items()]


def suggest_order(sheet: Sheet, name: str, layout: Layout, fit: Fit) -> list[Suggestion]:
    """For a sheet without headings: its first detail record, beside the order in which it was read."""
    if fit.headings or not isinstance(layout, RecordLayout):
        return []
    for line, cells in sheet.top:
        width = filled_width(cells)
        if line > fit.line and width > len(layout.columns) // 2:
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
