"""Lets a user's copy of a message layout from release 0.1.0 read the real messages, whose names it lacks."""

from typing import Any

from shadowsettle.layouts.schema import IntervalLayout, MessageLayout, plain_name


def completed(own: MessageLayout, shipped: MessageLayout) -> dict[str, Any]:
    """The copy, with what the shipped layout adds to it. A name that the copy uses keeps its meaning there."""
    merged = own.model_dump()
    merged["body_prefix"] = shipped.body_prefix
    merged["unused"] = [*own.unused, *shipped.unused]
    merged["meter_changes"] = own.meter_changes or shipped.meter_changes
    if isinstance(own, IntervalLayout):
        merged["message_types"] = shipped.message_types | own.message_types
    for role in shipped.elements.keys() & own.elements.keys():
        element, taken = merged["elements"][role], own.elements[role].field_by_name
        element["names"] += [name for name in shipped.elements[role].names if plain_name(name) not in own.role_by_name]
        for field, names in shipped.elements[role].fields.items():
            element["fields"].setdefault(field, []).extend(name for name in names if plain_name(name) not in taken)
    return merged
