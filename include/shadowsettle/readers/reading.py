"""What a reader hands to the loader."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from shadowsettle.readers.suggestions import Suggestion

MOST_NOTES = 100


class Batch(NamedTuple):
    """Rows for one table of the raw schema, without the file's id."""

    table: str
    columns: tuple[str, ...]
    rows: Sequence[tuple[Any, ...]]

    @classmethod
    def of_one(cls, table: str, **values: object) -> "Batch":
        return cls(table, tuple(values), [tuple(values.values())])


@dataclass
class Reading:
    """A recognised file. It is read as `batches` is consumed, and only then are the count and the notes complete."""

    kind: str
    is_reference: bool = False
    # Gives what a file's name says that its bytes do not, such as which load profile it is.
    subject_of: Callable[[str], object] = lambda _file_name: None
    batches: Iterator[Batch] = field(default_factory=lambda: iter(()))
    record_count: int = 0
    unrecognised: list[str] = field(default_factory=list)
    # Changes to the layout that would read the columns or fields that were left out.
    suggestions: list[Suggestion] = field(default_factory=list)
    is_unused: bool = False  # a message of a type that no layout reads

    def note(self, what: str) -> None:
        if len(self.unrecognised) < MOST_NOTES and what not in self.unrecognised:
            self.unrecognised.append(what)
