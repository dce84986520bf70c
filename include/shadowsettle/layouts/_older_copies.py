"""Lets a user's copy of a message layout from release 0.1.0 read the real messages, whose names it lacks."""

from typing import Any

from shadowsettle.layouts.schema import IntervalLayout, MessageLayout, plain_name

_FIGURES = ("reading", "consumption", "multiplier")


def completed(own: MessageLayout, shipped: MessageLayout) -> dict[str, Any]:
    """The copy, with what the shipped layout adds to it. The user's own spellings keep their meaning."""
    merged = own.model_dump()
    merged["body_prefix"] = shipped.body_prefix
    merged["unused"] = [*own.unused, *shipped.unused]
    merged["meter_changes"] = own.meter_changes or shipped.meter_changes
    if isinstance(own, IntervalLayout):
        merged["message_types"] = shipped.message_types | own.message_types
    for role in shipped.elements.keys() & own.elements.keys():
        usual, names, fields = (
            shipped.elements[role],
            merged["elements"][role]["names"],
            merged["elements"][role]["fields"],
        )
        names += [name for name in usual.names if plain_name(name) not in own.role_by_name]
        # In that release, a name was passed over by listing it under a field that no reader asks for.
        for field in fields.keys() - usual.fields.keys():
            merged["unused"] += fields.pop(field)
        # That release's `inspect` could wrongly advise reading the number of dials, or a year's estimate, as one of a
        # read's figures. Such spellings are dropped.
        for field in fields.keys() & _FIGURES:
            fields[field] = [name for name in fields[field] if plain_name(name) not in shipped.unused_names]
        taken = {plain_name(name) for spellings in fields.values() for name in spellings}
        for field, spellings in usual.fields.items():
            fields.setdefault(field, []).extend(name for name in spellings if plain_name(name) not in taken)
    return merged
