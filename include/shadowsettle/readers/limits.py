"""How large a file and its parts may be. Each limit is well above what a real file needs."""

from shadowsettle.readers.errors import ReadError

MIB, GIB = 2**20, 2**30

FILE_BYTES = 16 * GIB
UNPACKED_BYTES = 16 * GIB
PACKING_RATIO = 500  # interval XML packs to about a fiftieth, and one byte repeated to a thousandth
ANY_RATIO_BYTES = 64 * MIB  # up to this unpacked size, the ratio is not limited
ZIP_MEMBERS = 100_000
ZIP_INDEX_BYTES = 16 * MIB

WORKBOOK_BYTES = 512 * MIB  # unpacked
WORKBOOK_CELLS = 10_000_000  # from A1 to the last used row and column, over all sheets
WORKBOOK_OPENING_BYTES = 2 * GIB  # of memory

LINE_CHARACTERS = 2**20
ROW_CELLS = 16_384  # as wide as a spreadsheet can pad a row

XML_MESSAGE_BYTES = 16 * MIB
# libxml2 enforces these two, and they cannot be changed.
XML_DEPTH = 256
XML_TEXT_BYTES = 10_000_000


def size_text(size: int) -> str:
    return f"{size // GIB} GiB" if size >= GIB else f"{size // MIB} MiB"


def check_file_size(file_name: str, size: int) -> None:
    if size > FILE_BYTES:
        raise ReadError.at(file_name, None, f"is larger than the limit of {size_text(FILE_BYTES)}; split it")


def check_unpacked_size(file_name: str, size: int, packed_size: int) -> None:
    if size > UNPACKED_BYTES:
        raise ReadError.at(file_name, None, f"unpacks to more than the limit of {size_text(UNPACKED_BYTES)}; split it")
    if size > max(ANY_RATIO_BYTES, PACKING_RATIO * packed_size):
        cause = f"unpacks to more than the limit of {PACKING_RATIO} times its own size; if it is sound, unpack it first"
        raise ReadError.at(file_name, None, cause)
