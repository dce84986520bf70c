"""A script that opens a workbook within a cap on memory, and prints each sheet's name, rows and columns as JSON.

It imports nothing of the package, so that it starts quickly.
"""

import json
import resource
import sys
from contextlib import suppress


def main(path: str, most_bytes: int, most_cells: int) -> None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(ValueError):  # A lower cap is in force, or the system has none.
        resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))
    with open(path, "rb") as stream:  # noqa: PTH123
        book = CalamineWorkbook.from_filelike(stream)
    names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    extents, cells = [], 0
    for name in names:
        sheet = book.get_sheet_by_name(name)
        if sheet.end:
            rows, columns = sheet.end[0] + 1, sheet.end[1] + 1
            extents.append((name, rows, columns))
            cells += rows * columns
            if cells > most_cells:
                break
            for _ in sheet.iter_rows():  # A date far out of range makes calamine panic when it converts the cell.
                pass
    print(json.dumps(extents))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
