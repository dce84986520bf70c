"""Follows which record each one of a catalogue flow belongs to, and how often each group comes."""

from dataclasses import dataclass

from shadowsettle.layouts.schema import FlowLayout
from shadowsettle.readers.errors import ReadError


@dataclass(slots=True)
class _Open:
    """A record that may still get children. The outermost is the file itself, with no group and no line."""

    group: str | None
    line: int | None
    counts: dict[str, int]


class Nesting:
    def __init__(self, source: str, layout: FlowLayout) -> None:
        self.breaches: list[tuple[int, str]] = []
        self._source = source
        self._layout = layout
        self._open = [_Open(None, None, {})]
        self._children: dict[str | None, list[str]] = {}
        for key, group in layout.groups.items():
            self._children.setdefault(group.parent, []).append(key)

    def place(self, key: str, line: int) -> int | None:
        """Returns the line of the record's parent."""
        group, label = self._layout.groups[key], self._layout.label
        while (parent := self._open[-1]).group != group.parent:
            if parent.group is None:
                raise ReadError.at(self._source, line, f"group {label(key)} is not under a {label(group.parent or '')}")
            self._close()
        count = parent.counts[key] = parent.counts.get(key, 0) + 1
        if group.at_most is not None and count > group.at_most:
            self.breaches.append((line, f"group {label(key)} has come {count} times, but the most is {group.at_most}"))
        if key in self._children:
            self._open.append(_Open(key, line, {}))
        return parent.line

    def finish(self) -> None:
        while self._open:
            self._close()

    def _close(self) -> None:
        record, label = self._open.pop(), self._layout.label
        for key in self._children[record.group]:
            count, least = record.counts.get(key, 0), self._layout.groups[key].at_least
            if count < least:
                cause = f"has {count or 'no'} {label(key)}, but needs at least {least}"
                if record.group is None or record.line is None:
                    raise ReadError.at(self._source, None, cause)
                self.breaches.append((record.line, f"group {label(record.group)} {cause}"))
