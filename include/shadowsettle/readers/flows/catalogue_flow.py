"""Streams a flat file of GB's Data Transfer Catalogue. The flow's layout gives its groups and their fields."""

import json
from collections.abc import Iterator
from pathlib import Path

from shadowsettle.layouts import Layouts
from shadowsettle.layouts.schema import FlowLayout
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.flows.flow_envelope import HEADERS, TRAILER, Header, _check_limits, file_row, read_header
from shadowsettle.readers.flows.flow_fields import GroupFields
from shadowsettle.readers.flows.flow_nesting import Nesting
from shadowsettle.readers.reading import Batch, Reading
from shadowsettle.readers.tables.sheets import Row, text_lines
from shadowsettle.readers.text import encoding_of

CHUNK_ROWS = 20_000
UNKNOWN_GROUP = "unknown"  # not the code as sent, which may be that of a group in another flow
_COLUMNS = ("line_number", "parent_line_number", "group_code", "fields")


def recognise(path: Path, file_name: str, start: str, layouts: Layouts) -> Reading | None:
    """Recognises a flow from `start`, the file's first characters. Gives None if the file is not a flow."""
    flows = {name: layout for name, layout in layouts.items() if isinstance(layout, FlowLayout)}
    code, separator, _ = start.partition("|")
    code = code.strip().upper()
    if not separator:
        return None
    if code not in HEADERS:
        if any(code in layout.key_by_code for layout in flows.values()):
            raise ReadError.at(file_name, None, f"begins with group {code}, not with a header ({' or '.join(HEADERS)})")
        return None
    rows = _rows(path, file_name)
    header = read_header(file_name, next(rows))
    for name, layout in flows.items():
        if layout.flow == header.flow:
            reading = Reading(kind=name)
            reading.batches = _read(file_name, header, rows, layout, reading)
            return reading
    known = ", ".join(layout.flow for layout in flows.values())
    raise ReadError.at(file_name, header.line, f"flow {header.flow} cannot be read, only {known}")


def _rows(path: Path, file_name: str) -> Iterator[Row]:
    """Splits each line at its `|` signs. The format has no quoting, so quotation marks are ordinary characters."""
    for line, text in enumerate(text_lines(path, file_name, encoding_of(path)), 1):
        if text.strip(" \t\r\n|\x1a"):
            yield line, text.rstrip("\r\n\x1a").split("|")


def _read(source: str, header: Header, rows: Iterator[Row], layout: FlowLayout, reading: Reading) -> Iterator[Batch]:
    version, keys, nesting = int(header.version), layout.key_by_code, Nesting(source, layout)
    fields = {key: GroupFields(source, layout.label(key), group, version) for key, group in layout.groups.items()}
    chunk: list[tuple[int, int | None, str, str]] = []
    line = header.line
    for line, cells in rows:
        code = cells[0].strip().upper()
        if key := keys.get(code):
            chunk.append((line, nesting.place(key, line), key, fields[key].as_json(line, cells[1:])))
        elif code == TRAILER:
            break
        else:
            _check_limits(source, line, quoted(code), cells[:1])
            cause = "is a second file header" if code in HEADERS else f"is not in the layout of {layout.flow}"
            nesting.breaches.append((line, f"group {quoted(code)} {cause}"))
            reading.note(f"group {quoted(code)}")
            chunk.append((line, None, UNKNOWN_GROUP, json.dumps({"text": "|".join(cells)})))
        reading.record_count += 1
        if len(chunk) == CHUNK_ROWS:
            yield Batch("emr_records", _COLUMNS, chunk)
            chunk = []
    else:
        raise ReadError.at(source, line, f"the file ends without a trailer ({TRAILER}), so it may be cut short")
    if extra := next(rows, None):
        raise ReadError.at(source, extra[0], f"group {quoted(extra[1][0])} comes after the trailer on line {line}")
    nesting.finish()
    yield Batch("emr_records", _COLUMNS, chunk)
    yield Batch("emr_breaches", ("line_number", "detail"), sorted(nesting.breaches))
    yield file_row(source, header, (line, cells), reading.record_count)
