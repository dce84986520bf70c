"""The one error that readers raise."""

from shadowsettle.errors import ShadowsettleError


class ReadError(ShadowsettleError):
    """A file cannot be read. The text is the whole message for the analyst."""

    @classmethod
    def at(cls, source: str, line: int | None, cause: str, field: str | None = None) -> "ReadError":
        place = source + (f", line {line}" if line else "") + (f', "{field}"' if field else "")
        return cls(f"{place}: {cause}. Nothing from this file was loaded.")


def quoted(text: str) -> str:
    """A value from a file, short enough and safe to print."""
    shown = "".join(character if character.isprintable() else "?" for character in text[:60])
    return f'"{shown}…"' if len(text) > 60 else f'"{shown}"'
