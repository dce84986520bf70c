"""Works out how a text file is encoded."""

import codecs
import re
from pathlib import Path

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_ZEROS = {"x000": "utf-32-le", "000x": "utf-32-be", "x0x0": "utf-16-le", "0x0x": "utf-16-be"}
# Read as Windows-1252, UTF-8 shows as Ã© or â€™, and the words of another script as runs of accents and signs.
_MISREAD = re.compile(r"[ÂÃ][\xa0-\xbf\u0152-\u2122]|â[€\u201a]|ƒ.ƒ|[^\0-\x7f\xa0\u2013-\u2026]{4}")
_DECLARES_WIDE = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["']utf-?(?:16|32)""", re.IGNORECASE)


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a file's first bytes show, by a byte-order mark or by the zeros of UTF-16 or 32."""
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    return _ZEROS.get("".join("x" if byte else "0" for byte in start[:4]))


def xml_encoding(start: bytes) -> str | None:
    """Gives the encoding to force on the XML parser, or None if the parser can tell for itself.

    It cannot recognise UTF-32, and it is misled by a UTF-8 file that declares itself UTF-16 or UTF-32.
    """
    if (marked_encoding(start) or "").startswith("utf-32"):
        return "UTF-32LE" if start[0] else "UTF-32BE"
    return "UTF-8" if _DECLARES_WIDE.match(start) else None


def misread_part(line: str) -> str | None:
    """Finds garbled characters, which show that a line read as Windows-1252 was written in another encoding."""
    match = None if line.isascii() else _MISREAD.search(line)
    return match[0] if match else None


def encoding_of(path: Path) -> str:
    """The marked encoding; else UTF-8 if the whole file is valid in it; else Windows-1252."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    with path.open("rb") as stream:
        if marked := marked_encoding(stream.read(4)):
            return marked
        stream.seek(0)
        try:
            while block := stream.read(2**20):
                if "\0" in decoder.decode(block):  # It is no text, and will be refused at that line.
                    return "utf-8"
            decoder.decode(b"", final=True)
        except UnicodeDecodeError:
            return "cp1252"
    return "utf-8"
