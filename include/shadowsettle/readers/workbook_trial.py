"""A script that opens a workbook within a cap on memory, and prints each sheet's name, rows and columns as JSON.

It imports nothing of the package, so that it starts quickly.
"""

import json
import resource
import sys
from contextlib import suppress


def main(path: str, most_bytes: int) -> None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(ValueError):  # A lower cap is in force, or the system has none.
        resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))
    with open(path, "rb") as stream:  # noqa: PTH123
        book = CalamineWorkbook.from_filelike(stream)
    names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    ends = {name: book.get_sheet_by_name(name).end for name in names}
    print(json.dumps([(name, end[0] + 1, end[1] + 1) for name, end in ends.items() if end]))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
