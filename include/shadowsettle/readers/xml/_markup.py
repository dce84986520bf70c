"""Tells XML from other text, even if its start is damaged, so that errors do not quote its personal data."""

import re
from pathlib import Path

from shadowsettle.readers.text import marked_encoding

_SEARCHED_BYTES = 2**16
# Matches an XML declaration, a tag with an attribute, the end of such a tag, or two closing tags. A table's cells
# seldom hold any of these.
_MARKUP = re.compile(
    rb"""<\?xml|<[\w:]{1,99}\s+[\w:]+\s*=\s*["'][^"']|["']\s*/>|</[\w:]+>\s*</|\b\w{1,99}="[^"=]*"\s+\w+=\""""
)


def starts_as_xml(start: bytes) -> bool:
    return start.decode(marked_encoding(start) or "latin-1", "ignore").lstrip().startswith("<")


def holds_markup(path: Path) -> bool:
    with path.open("rb") as stream:
        return bool(_MARKUP.search(stream.read(_SEARCHED_BYTES).replace(b"\0", b"")))
