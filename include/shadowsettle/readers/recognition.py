"""Tells a file's format from its content, and hands it to the reader that the layout names.

A reader of sheets has `fit(sheet, layout) -> Fit` and `read(sheet, fit, layout, reading)`. A reader of XML
has `read(document, layout)`. Each `read` yields batches. A catalogue flow names its layout in its header.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from importlib import import_module
from itertools import chain
from pathlib import Path
from types import ModuleType

from shadowsettle.layouts import Layouts, load_layouts
from shadowsettle.layouts.schema import Layout, MessageLayout, ProfileLayout, ReferenceLayout, ReportLayout, TableLayout
from shadowsettle.readers import catalogue_flow, limits
from shadowsettle.readers.containers import is_packed, is_workbook
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.headings import Fit
from shadowsettle.readers.load_profiles import _read_together
from shadowsettle.readers.reading import Batch, Reading
from shadowsettle.readers.sheet_misfits import refuse_respelt_columns, suggest_headings, suggest_order
from shadowsettle.readers.sheets import Sheet, text_sheet, workbook_sheets
from shadowsettle.readers.suggestions import Suggestion
from shadowsettle.readers.text import marked_encoding
from shadowsettle.readers.workbook_check import check_workbook
from shadowsettle.readers.xml_document import Document
from shadowsettle.readers.xml_misfits import element_suggestion, field_suggestion

_TYPE_CODE = re.compile(r"N?\d{3}[A-Z]{0,2}", re.ASCII)


def read_file(path: Path, file_name: str, layouts: Layouts) -> Reading:
    """Recognises an unpacked file. `ReadError` may come from this call, or later from the batches."""
    limits.check_file_size(file_name, path.stat().st_size)
    with path.open("rb") as stream:
        start = stream.read(1024)
    text = start.decode(marked_encoding(start) or "latin-1", "ignore").lstrip()
    if text.startswith("<"):
        return _read_messages(path, file_name, layouts)
    if flow := catalogue_flow.recognise(path, file_name, text, layouts):
        return flow
    if is_workbook(path):
        check_workbook(path, file_name, start)
        return _read_sheets(workbook_sheets(path, file_name), file_name, layouts)
    if is_packed(start):
        raise ReadError.at(file_name, None, "is a zip or gzip that is damaged, or inside another; unpack it first")
    return _read_sheets([text_sheet(path, file_name)], file_name, layouts)


def _reader(layout: Layout) -> ModuleType:
    return import_module(f"shadowsettle.readers.{layout.reader}")


def _read_messages(path: Path, file_name: str, layouts: Layouts) -> Reading:
    candidates = [layout for layout in layouts.values() if isinstance(layout, MessageLayout)]
    line, cause = None, "is XML of no known kind: it does not begin with a message header"
    suggestions: list[Suggestion] = []
    while candidates:
        # Layouts that spell the header alike share one parse of the file.
        document = Document(path, file_name, candidates[0])
        alike = [each for each in candidates if each.elements["header"] == document.layout.elements["header"]]
        candidates = [each for each in candidates if each not in alike] if len(alike) < len(candidates) else []
        header = document.header
        if header is None or not header.fields.get("message_type"):
            suggestions = suggestions or _suggest_header(document, alike)
            if header is not None and not line:
                cause = f"is XML of no known kind: its {header.name} has no message type"
        else:
            code = header.text("message_type").upper()
            for layout in alike:
                if code in layout.message_types:
                    document.layout = layout
                    document.reading.kind = layout.message_types[code]
                    document.reading.batches = _reader(layout).read(document, layout)
                    return document.reading
            line, cause = header.line, _why_not_unused(code, layouts)
            if not cause:
                document.reading.kind, document.reading.is_unused = code, True
                document.reading.batches = document.unused_batches()
                return document.reading
        document.close()
    if line is None and (report := _read_report(path, file_name, layouts)):
        return report
    raise ReadError.at(file_name, line, cause).suggesting([] if line else suggestions)


def _why_not_unused(code: str, layouts: Layouts) -> str:
    """What is wrong, if anything, with a type that none of the layouts that know this header reads."""
    if name := _layouts_by_type(layouts).get(code):
        return f"messages of type {quoted(code)} are read by {name}.yaml, but its header has other spellings than this"
    if name := _shipped_types().get(code):
        return f"messages of type {quoted(code)} are needed, but your own copy of {name}.yaml lacks it in message_types"
    return "" if _TYPE_CODE.fullmatch(code) else f"{quoted(code)} is not a message type, such as 300 or 105L"


def _layouts_by_type(layouts: Layouts) -> dict[str, str]:
    return {
        code: name for name, each in layouts.items() if isinstance(each, MessageLayout) for code in each.message_types
    }


@cache
def _shipped_types() -> dict[str, str]:
    return _layouts_by_type(load_layouts())


def _suggest_header(document: Document, layouts: Sequence[MessageLayout]) -> list[Suggestion]:
    """A value that is a known message type shows the header, its field for the type, and the layout."""
    found = {document.header.name: document.header.unknown} if document.header else document.others
    for element, fields in found.items():
        for name, text in fields.items():
            for layout in layouts:
                if text.strip().upper() in layout.message_types:
                    if document.header:
                        return [field_suggestion(layout, "header", "message_type", name)]
                    return [element_suggestion(layout, "header", element)]
    return []


def _read_report(path: Path, file_name: str, layouts: Layouts) -> Reading | None:
    for name, layout in layouts.items():
        if isinstance(layout, ReportLayout):
            document = Document(path, file_name, layout)
            if document.first_row is not None:
                document.reading.kind = name
                document.reading.batches = _reader(layout).read(document, layout)
                return document.reading
            document.close()
            if document.misnamed_part:
                raise document.misnamed_part
    return None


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
            reading.suggestions += suggest_headings(name, layouts[name], fit)
            found.append((sheet, name, fit))
        elif len(sheets) == 1 or len(fit.positions) > max(len(fit.missing), 1):
            raise _unknown(sheet, name, fit, layouts)  # a table with a wrong heading must not pass for notes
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
        error.suggestions = suggest_order(sheet, name, layout, fit)
        raise


def _nearest(sheet: Sheet, layouts: Layouts) -> tuple[str, Fit]:
    """The layout that explains most columns, so that a wide table with a wrong heading is not read as a narrow one."""
    fits: dict[str, Fit] = {
        name: _reader(layout).fit(sheet, layout) for name, layout in layouts.items() if isinstance(layout, TableLayout)
    }
    ranked = sorted(fits.items(), key=lambda item: item[1].closeness, reverse=True)
    # A table's first row may happen to look like a header record, so a whole set of headings beats an order.
    headed = next(item for item in ranked if item[1].headings)
    return ranked[0] if headed[1].missing else headed


def _unknown(sheet: Sheet, name: str, fit: Fit, layouts: Layouts) -> ReadError:
    if not fit.positions:
        line, cells = sheet.top[0]
        return ReadError.at(sheet.source, line, f"is of no known kind: no layout has {quoted(', '.join(cells))}")
    cause = f"is of no known kind. The nearest layout is {name}, but the file lacks {', '.join(fit.missing)}"
    if fit.extra:
        cause += f". Not recognised: {', '.join(map(quoted, fit.extra[:10]))}"
        cause += f". Rename the columns, or add their headings to your own copy of {name}.yaml"
    return ReadError.at(sheet.source, fit.line, cause).suggesting(suggest_headings(name, layouts[name], fit))
