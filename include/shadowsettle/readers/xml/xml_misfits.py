"""Where XML differs from its layout: which unrecognised name is a field or an element, and what to change."""

from collections.abc import Callable, Iterable, Mapping

from shadowsettle.layouts.schema import MessageLayout, XmlLayout, plain_name
from shadowsettle.readers.suggestions import ALIKE, Suggestion, likeness

_LABELS = ("code", "id", "number", "flag", "sequence")  # a field whose name ends so holds no quantity


def local_name(name: str) -> str:
    return name.rpartition("}")[2]


def respelling(spellings: list[str], unknown: Iterable[str]) -> str | None:
    """The unrecognised name that is most like a field's own, if any is like it."""
    name = max(unknown, key=lambda name: likeness(name, spellings), default=None)
    return name if name and likeness(name, spellings) >= ALIKE else None


def stand_ins(spellings: list[str], unknown: Mapping[str, str], parse: Callable[[str], object]) -> list[str]:
    """The unrecognised names whose values would do for a field, the likest first."""
    is_label = any(plain_name(spelling).endswith(_LABELS) for spelling in spellings)
    names = [name for name in unknown if is_label or not plain_name(name).endswith(_LABELS)]
    fitting = [name for name in names if unknown[name] and _parses(unknown[name], parse)]
    return sorted(fitting, key=lambda name: -likeness(name, spellings))


def role_by_fields(layout: XmlLayout, field_names: Iterable[str], within: str | None = None) -> str | None:
    """Guesses an unknown element's role: the one that has most of its fields, if that is at least two.

    There is no guess if each of its known fields also belongs to `within`, which is the role of its parent.
    """
    names = set(map(plain_name, field_names))
    if within and not (names & _field_names(layout)) - layout.elements[within].field_by_name.keys():
        return None
    counts = {role: len(names & spec.field_by_name.keys()) for role, spec in layout.elements.items() if role != within}
    role = max(counts, key=counts.__getitem__)
    return role if counts[role] >= 2 else None


def field_suggestion(layout: XmlLayout, role: str, field: str, name: str) -> Suggestion:
    spellings = [*layout.elements[role].fields[field], name]
    return Suggestion(layout.reader, ("elements", role, "fields", field), spellings, f"If {name} is {spellings[0]}:")


def element_suggestion(layout: XmlLayout, role: str, name: str) -> Suggestion:
    # Suggest a new, retained or removed meter first. A removed meter that was read as a plain one would stay installed.
    if role == "meter" and isinstance(layout, MessageLayout):
        for change, names in sorted(layout.meter_changes.items(), key=lambda each: -likeness(name, each[1])):
            if likeness(name, names) >= ALIKE:
                return Suggestion(layout.reader, ("meter_changes", change), [*names, name], f"If {name} is {names[0]}:")
    spellings = [*layout.elements[role].names, name]
    return Suggestion(layout.reader, ("elements", role, "names"), spellings, f"If {name} is {spellings[0]}:")


def _misspelling(
    layout: XmlLayout, spellings: list[str], unknown: Mapping[str, str], parse: Callable[[str], object]
) -> str | None:
    """The name to suggest for a field: one like its own, whose value fits, and that the layout has nowhere else."""
    known = _field_names(layout)
    fitting = [
        name for name, text in unknown.items() if plain_name(name) not in known and text and _parses(text, parse)
    ]
    return respelling(spellings, fitting)


def _field_names(layout: XmlLayout) -> set[str]:
    return {name for spec in layout.elements.values() for name in spec.field_by_name}


def _parses(text: str, parse: Callable[[str], object]) -> bool:
    try:
        parse(text)
    except ValueError:
        return False
    return True
