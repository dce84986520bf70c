"""The one error that readers raise."""

from collections.abc import Sequence

from shadowsettle import _limits
from shadowsettle.errors import ShadowsettleError
from shadowsettle.readers.suggestions import Suggestion


class ReadError(ShadowsettleError):
    """A file cannot be read. The text is the whole message for the analyst."""

    suggestions: Sequence[Suggestion] = ()  # changes to a layout that might make the file fit
    line: int | None = None

    @classmethod
    def at(cls, source: str, line: int | None, cause: str, field: str | None = None) -> "ReadError":
        place = source + (f", line {line}" if line else "") + (f', "{field}"' if field else "")
        error = cls(f"{place}: {cause}. Nothing from this file was loaded.")
        error.line = line
        return error

    def suggesting(self, suggestions: Sequence[Suggestion]) -> "ReadError":
        self.suggestions = suggestions
        return self


def quoted(text: str) -> str:
    """A value from a file, short enough and safe to print."""
    return _limits.shown(text)
