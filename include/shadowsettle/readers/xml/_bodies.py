"""Recognises the body of a market message, which is the element that follows the header.

A body's name is a prefix, a message type and a title. Only the first two (`MIM300_`) are relied on.
"""

import re
from functools import lru_cache

from lxml import etree

from shadowsettle.layouts.schema import MessageLayout, XmlLayout, plain_name


def body_type(tag: str, layout: XmlLayout) -> str | None:
    """Gives the message type in a body's name, or None if the tag is not a body's.

    Letters after the digits count only if an underscore follows them, since they may be the start of the title.
    """
    return _type_in(tag, layout.body_prefix) if isinstance(layout, MessageLayout) and layout.body_prefix else None


def names_type(tag: str, code: str, layout: XmlLayout) -> bool:
    """Whether this may be the body for a header's type. A 300S may have a 300's body, but a 300 never a 300W's."""
    named, code = body_type(tag, layout) or "", code.removeprefix("N")
    kinds = layout.message_types if isinstance(layout, MessageLayout) else {}
    return code.startswith(named) or kinds.get(named, named) == kinds.get(code, code)


def wraps_messages(body: etree._Element, layout: XmlLayout, is_finished: bool) -> bool:
    """Whether a body only wraps messages, and is not one itself. An empty body wraps a file with no messages."""
    if _holds_message(body, layout):
        return True
    roles = (layout.role_by_name.get(plain_name(child.tag)) for child in body)
    return is_finished and not body.keys() and all(role == "trailer" for role in roles)


def _holds_message(parent: etree._Element, layout: XmlLayout) -> bool:
    for child in parent:
        name = plain_name(child.tag)
        role = layout.role_by_name.get(name)
        if role == "message" or (not role and name not in layout.unused_names and _holds_message(child, layout)):
            return True
    return False


@lru_cache(maxsize=1024)
def _type_in(tag: str, prefix: str) -> str | None:
    pattern = rf"{re.escape(prefix)}_?N?(\d{{3}}(?:[A-Z]{{1,2}}(?=_))?)(?!\d)"
    match = re.match(pattern, tag.rpartition("}")[2], re.IGNORECASE | re.ASCII)
    return match[1].upper() if match else None
