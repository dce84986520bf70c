"""Finds the layout that reads an XML file: by the type in its message header, or by the rows of a report."""

import re
from collections.abc import Sequence
from functools import cache
from importlib import import_module
from pathlib import Path

from shadowsettle.layouts import Layouts, load_layouts
from shadowsettle.layouts.schema import Element, MessageLayout, ReportLayout, XmlLayout, plain_name
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.suggestions import Suggestion
from shadowsettle.readers.xml.xml_document import Document
from shadowsettle.readers.xml.xml_misfits import element_suggestion, field_suggestion, respelling

_TYPE_CODE = re.compile(r"N?\d{3}[A-Z]{0,2}", re.ASCII)


def open_document(path: Path, file_name: str, layouts: Layouts) -> Document:
    """The file, parsed as far as its header or first row. Its `reading` has its kind, and will read the rest."""
    candidates = [layout for layout in layouts.values() if isinstance(layout, MessageLayout)]
    line, cause = None, "is XML of no known kind: it does not begin with a message header"
    suggestions: list[Suggestion] = []
    while candidates:
        # Layouts that spell the header alike share one parse of the file.
        document = Document(path, file_name, candidates[0])
        spellings = _header_spellings(candidates[0])
        alike = [each for each in candidates if _header_spellings(each) == spellings]
        candidates = [each for each in candidates if _header_spellings(each) != spellings]
        header = document.header
        if header is None or not header.fields.get("message_type"):
            suggestions = suggestions or _suggest_header(document, alike)
            if header is not None and not line:
                cause = f"is XML of no known kind: its {header.name} has no message type"
        else:
            code = header.text("message_type").upper()
            for layout in alike:
                if code in layout.message_types:
                    return _begun(document, layout, layout.message_types[code])
            line, cause = header.line, _why_not_unused(code, layouts)
            if not cause:
                document.reading.kind, document.reading.is_unused = code, True
                document.reading.batches = document.unused_batches()
                return document
        document.close()
    if line is None and (report := _open_report(path, file_name, layouts)):
        return report
    raise ReadError.at(file_name, line, cause).suggesting([] if line else suggestions)


def _header_spellings(layout: MessageLayout) -> tuple[list[str], dict[str, list[str]]]:
    header = layout.elements["header"]
    return header.names, header.fields


def _begun(document: Document, layout: XmlLayout, kind: str) -> Document:
    document.layout = layout
    document.reading.kind = kind
    document.reading.batches = import_module(f"shadowsettle.readers.formats.{layout.reader}").read(document, layout)
    return document


def _why_not_unused(code: str, layouts: Layouts) -> str:
    """Says why a message type that no layout reads cannot be loaded as unused, or gives "" if it can be."""
    if name := _layouts_by_type(layouts).get(code):
        return f"messages of type {quoted(code)} are read by {name}.yaml, which spells the header in another way"
    if name := _shipped_types().get(code):
        return f"messages of type {quoted(code)} are needed, but your own copy of {name}.yaml lacks it in message_types"
    return "" if _TYPE_CODE.fullmatch(code) else f"{quoted(code)} is not a message type, such as 300 or 105L"


def _layouts_by_type(layouts: Layouts) -> dict[str, str]:
    messages = {name: layout for name, layout in layouts.items() if isinstance(layout, MessageLayout)}
    return {code: name for name, layout in messages.items() for code in layout.message_types}


@cache
def _shipped_types() -> dict[str, str]:
    return _layouts_by_type(load_layouts())


def _suggest_header(document: Document, layouts: Sequence[MessageLayout]) -> list[Suggestion]:
    """Suggests a spelling for the header or its type field, when the file's message type was not found.

    The clue is a field that holds a known message type, and whose name is like that of the type field.
    """
    found = {document.header.name: document.header.unknown} if document.header else document.others
    for element, fields in found.items():
        for layout in layouts:
            typed = [name for name, text in fields.items() if text.strip().upper() in layout.message_types]
            if name := respelling(layout.elements["header"].fields["message_type"], typed):
                if document.header:
                    return [field_suggestion(layout, "header", "message_type", name)]
                return [element_suggestion(layout, "header", element)]
    return []


def _open_report(path: Path, file_name: str, layouts: Layouts) -> Document | None:
    for name, layout in layouts.items():
        if isinstance(layout, ReportLayout):
            document = Document(path, file_name, layout)
            if document.first_row is not None:
                return _begun(document, layout, name)
            document.close()
            if document.misnamed_part and any(_are_its_rows(path, layout, row) for row in document.others):
                raise document.misnamed_part
    return None


def _are_its_rows(path: Path, layout: ReportLayout, name: str) -> bool:
    """Whether the elements called `name` are this report's rows under another name.

    Different reports share many fields. So all the rows must be readable, and no attribute of the root element may hold
    `name`, which would show that the file is another report.
    """
    usual = layout.elements["message"]
    rows = Element(names=[*usual.names, name], fields=usual.fields)
    trial = type(layout).model_validate(layout.model_dump() | {"elements": layout.elements | {"message": rows}})
    document = Document(path, "", trial)
    try:
        if document.first_row is None:
            return False
        root = document.first_row.getroottree().getroot()
        if plain_name(name) in (plain_name(str(value)) for value in root.values()):
            return False
        return any(batch.rows for batch in list(_begun(document, trial, "").reading.batches))
    except ReadError:
        return False
    finally:
        document.close()
