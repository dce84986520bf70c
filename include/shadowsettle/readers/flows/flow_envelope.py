"""The header and trailer of a catalogue flow, in the user file form (ZHV) and the Pool form (ZHD)."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime

from shadowsettle import _limits
from shadowsettle.readers.errors import ReadError, quoted
from shadowsettle.readers.reading import Batch
from shadowsettle.readers.tables.sheets import Row, filled_width
from shadowsettle.readers.values.cells import parse_integer

USER_HEADER, POOL_HEADER, TRAILER = "ZHV", "ZHD", "ZPT"
HEADERS = (USER_HEADER, POOL_HEADER)

_CREATED_AT, _TEST_FLAG = 7, 11


@dataclass(frozen=True)
class Header:
    line: int
    code: str
    file_reference: str
    flow: str
    version: str
    sender: str
    recipient: str
    created_at: datetime
    test_flag: str


def read_header(source: str, row: Row) -> Header:
    line, width = row[0], filled_width(row[1])
    cells = [cell.strip() for cell in row[1]] + [""] * _TEST_FLAG
    code, file_reference, flow, _, sender, _, recipient, created = cells[: _CREATED_AT + 1]

    def fault(field: str, text: str, expected: str) -> ReadError:
        cause = f"{quoted(text)} is not {expected}" if text else "is blank"
        return ReadError.at(source, line, f'group {code} (file header), "{field}": {cause}')

    if not re.fullmatch(r"[A-Za-z]\d{7}", flow, re.ASCII):
        raise fault("flow", flow, "a flow and version such as D0362003")
    if not sender:
        raise fault("sender", sender, "a participant")
    try:
        created_at = datetime.strptime(created if len(created) == 14 else "", "%Y%m%d%H%M%S").replace(tzinfo=UTC)
    except ValueError:
        raise fault("created_at", created, "a time such as 20241029070000") from None
    _check_limits(source, line, code, cells, created_at)
    # A header with too few or too many separators must not hide its flag.
    is_regular = len(row[1]) > _TEST_FLAG and width <= _TEST_FLAG + 1
    flag = cells[_TEST_FLAG] if is_regular or width <= _CREATED_AT + 1 else cells[width - 1]
    return Header(line, code.upper(), file_reference, flow[:5].upper(), flow[5:], sender, recipient, created_at, flag)


def _check_limits(source: str, line: int, code: str, cells: list[str], created_at: datetime | None = None) -> None:
    try:
        for cell in cells:
            _limits.identifier(cell)
        if created_at:
            _limits.day(created_at)
    except ValueError as error:
        raise ReadError.at(source, line, f"group {code}: {error}") from None


def file_row(source: str, header: Header, trailer: Row, found_line_count: int) -> Batch:
    line, cells = trailer[0], [cell.strip() for cell in trailer[1][1:]]
    _check_limits(source, line, TRAILER, cells)
    is_pool = filled_width(cells) <= 2 and (
        header.code == POOL_HEADER or (len(cells) <= 3 and cells[:1] != [header.file_reference])
    )
    cells += [""] * 4
    count, checksum, flow_count = (cells[0], cells[1], "") if is_pool else cells[1:4]
    try:
        stated = parse_integer(count)
    except ValueError as error:
        cause = f'group {TRAILER} (file trailer), "line_count": {error if count else "is blank"}'
        raise ReadError.at(source, line, cause) from None
    return Batch.of_one(
        "emr_files",
        line_number=header.line,
        flow=header.flow,
        flow_version=header.version,
        file_reference=header.file_reference or None,
        sender=header.sender,
        recipient=header.recipient or None,
        created_at=header.created_at,
        test_flag=header.test_flag or None,
        trailer_line_number=line,
        stated_line_count=stated - 2 if is_pool else stated,  # the Pool form counts the header and the trailer
        found_line_count=found_line_count,
        checksum=checksum or None,
        flow_count=flow_count or None,
    )
