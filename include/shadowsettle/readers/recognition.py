"""Tells a file's format from its content, and hands it to the reader that the layout names.

A reader of sheets has `fit(sheet, layout) -> Fit` and `read(sheet, fit, layout, reading)`. A reader of XML
has `read(document, layout)`. Each `read` yields batches. A catalogue flow names its layout in its header.
"""

from collections.abc import Iterator
from importlib import import_module
from itertools import chain
from pathlib import Path
from types import ModuleType

from shadowsettle.layouts import Layouts
from shadowsettle.layouts.schema import Layout, ProfileLayout, ReferenceLayout, TableLayout
from shadowsettle.readers import limits
from shadowsettle.readers.containers import is_packed, is_workbook
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.flows import catalogue_flow
from shadowsettle.readers.formats.load_profiles import _read_together
from shadowsettle.readers.reading import Batch, Reading
from shadowsettle.readers.tables.headings import Fit
from shadowsettle.readers.tables.sheet_misfits import refuse_respelt_columns, suggest_headings, suggest_order
from shadowsettle.readers.tables.sheets import Sheet, text_sheet, workbook_sheets
from shadowsettle.readers.tables.workbook_check import check_workbook
from shadowsettle.readers.text import marked_encoding
from shadowsettle.readers.xml._markup import holds_markup, starts_as_xml
from shadowsettle.readers.xml._xml_recognition import open_document


def read_file(path: Path, file_name: str, layouts: Layouts) -> Reading:
    """Recognises an unpacked file. `ReadError` may come from this call, or later from the batches."""
    limits.check_file_size(file_name, path.stat().st_size)
    with path.open("rb") as stream:
        start = stream.read(1024)
    if starts_as_xml(start):
        return open_document(path, file_name, layouts).reading
    text = start.decode(marked_encoding(start) or "latin-1", "ignore").lstrip()
    if flow := catalogue_flow.recognise(path, file_name, text, layouts):
        return flow
    if is_workbook(path):
        check_workbook(path, file_name, start)
        return _read_sheets(workbook_sheets(path, file_name), file_name, layouts)
    if is_packed(start):
        raise ReadError.at(file_name, None, "is a zip or gzip that is damaged, or inside another; unpack it first")
    try:
        return _read_sheets([text_sheet(path, file_name)], file_name, layouts)
    except ReadError:
        if not holds_markup(path):
            raise
    # The error for a table would quote the file. This file holds XML, which may have personal data, so it gets an error
    # that quotes nothing.
    raise ReadError.at(
        file_name, 1, "holds XML, but does not begin with it: its start is lost, or other text is before it"
    )


def _reader(layout: Layout) -> ModuleType:
    return import_module(f"shadowsettle.readers.formats.{layout.reader}")


def _read_sheets(sheets: list[Sheet], file_name: str, layouts: Layouts) -> Reading:
    sheets = [sheet for sheet in sheets if sheet.top]
    if not sheets:
        raise ReadError.at(file_name, None, "is empty")
    reading = Reading(kind="")
    found = []
    for sheet in sheets:
        name, fit = _nearest(sheet, layouts)
        if not fit.missing:
            refuse_respelt_columns(sheet, name, layouts[name], fit)
            reading.suggestions += suggest_headings(name, layouts[name], fit, sheet)
            found.append((sheet, name, fit))
        elif len(sheets) == 1 or len(fit.positions) > max(len(fit.missing), 1):
            # This looks like a table with a wrong heading, so it must not be left out as if it were a sheet of notes.
            raise _unknown(sheet, name, fit, layouts)
        else:
            reading.note(f"{sheet.source} is of no known kind, and was left out")
    if not found:
        raise _unknown(sheets[0], *_nearest(sheets[0], layouts), layouts)
    reading.kind = ", ".join(dict.fromkeys(name for _, name, _ in found))
    reading.is_reference = all(isinstance(layouts[name], ReferenceLayout | ProfileLayout) for _, name, _ in found)
    if len(found) > 1 and not reading.is_reference:
        cause = f"has {len(found)} sheets of data ({reading.kind}), but only reference tables may share a workbook"
        raise ReadError.at(file_name, None, cause)
    reading.batches = chain.from_iterable(
        _batches(sheet, name, layouts[name], fit, reading) for sheet, name, fit in found
    )
    if profiles := [(sheet, layout) for sheet, name, _ in found if isinstance(layout := layouts[name], ProfileLayout)]:
        _read_together([sheet for sheet, _ in profiles], profiles[0][1], reading)
    return reading


def _batches(sheet: Sheet, name: str, layout: Layout, fit: Fit, reading: Reading) -> Iterator[Batch]:
    try:
        yield from _reader(layout).read(sheet, fit, layout, reading)
    except ReadError as error:
        error.suggestions = suggest_order(sheet, name, layout, fit, error)
        raise


def _nearest(sheet: Sheet, layouts: Layouts) -> tuple[str, Fit]:
    """Finds the layout that matches the most columns of the sheet, even if some of its columns are missing.

    Otherwise a wide table with one wrong heading could be read as a narrower kind of table.
    """
    fits: dict[str, Fit] = {
        name: _reader(layout).fit(sheet, layout) for name, layout in layouts.items() if isinstance(layout, TableLayout)
    }
    ranked = sorted(fits.items(), key=lambda item: item[1].closeness, reverse=True)
    # A table's first row may happen to look like a header record. So a layout whose headings are all there wins over
    # one that knows its fields only by their order.
    headed = next(item for item in ranked if item[1].headings)
    return ranked[0] if headed[1].missing else headed


def _unknown(sheet: Sheet, name: str, fit: Fit, layouts: Layouts) -> ReadError:
    suggestions = suggest_headings(name, layouts[name], fit, sheet)
    if len(fit.positions) + len(suggestions) < 2:  # Any table may have one heading, such as Date, that a layout has.
        line, cells = sheet.top[0]
        return ReadError.at(sheet.source, line, f"is of no known kind: no layout has {quoted(', '.join(cells))}")
    cause = f"is of no known kind. The nearest layout is {name}, but the file lacks {', '.join(fit.missing)}"
    if fit.extra:
        cause += f". Not recognised: {', '.join(map(quoted, fit.extra[:10]))}"
    if suggestions:
        cause += f". Rename the columns, or add their headings to your own copy of {name}.yaml"
    return ReadError.at(sheet.source, fit.line, cause).suggesting(suggestions)
