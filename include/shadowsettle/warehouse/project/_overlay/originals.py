"""Records what each of our rules was when a user replaced it, so that an upgrade can say which have changed since.

The record is originals.json in the overlay, where it goes into version control and backups with the user's files.
It is a stored format, which every later release must read.
"""

import json
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from uuid import uuid4

import yaml
from pydantic import BaseModel, TypeAdapter, ValidationError

from shadowsettle import __version__
from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.project._overlay.entries import without_descriptions
from shadowsettle.warehouse.project._overlay.laying import Change

FILE_NAME = "originals.json"
_SQL_WORD = re.compile(r"""(\{#.*?#\}|--[^\n]*|/\*.*?\*/)|('[^']*'|"[^"]*"|\w+|\S)""", re.DOTALL)


class Original(BaseModel):
    release: str
    lines: list[str] | None  # None when we had nothing of that name.

    @property
    def text(self) -> str | None:
        return None if self.lines is None else "\n".join(self.lines)


_RECORD = TypeAdapter(dict[str, Original])


@dataclass(frozen=True)
class Standing:
    change: Change
    original: Original

    @property
    def news(self) -> str | None:
        """What has become of ours since the user took it, if that could matter."""
        then, now = self.original.text, self.change.ours
        if then == now or self.change.key.startswith("doc:"):
            return None
        if then is None:
            return "we now have one of this name, which yours replaces"
        if now is None:
            return "we no longer have it, so yours replaces nothing"
        return None if self._meaning(then) == self._meaning(now) else f"ours has changed since {self.original.release}"

    def _meaning(self, text: str) -> Any:
        """The text without its comments, descriptions and layout."""
        if self.change.path.endswith(".csv"):
            return text.strip()
        if self.change.path.endswith(".sql"):
            return [word for _, word in _SQL_WORD.findall(text) if word]
        return without_descriptions(yaml.safe_load(text))


def standings(settings: Settings, changes: list[Change]) -> list[Standing]:
    recorded = record_new(settings, changes)
    return [Standing(change, recorded[change.key]) for change in changes]


def record_new(settings: Settings, changes: Iterable[Change]) -> dict[str, Original]:
    """Gives a record to each that lacks one, such as a file copied by hand. Returns the whole record."""
    recorded = _read(settings)
    if new := {change.key: change.ours for change in changes if change.key not in recorded}:
        return record(settings, new)
    return recorded


def record(settings: Settings, texts: dict[str, str | None], release: str = __version__) -> dict[str, Original]:
    recorded = _read(settings) | {
        key: Original(release=release, lines=None if text is None else text.split("\n")) for key, text in texts.items()
    }
    content = json.dumps(_RECORD.dump_python(recorded), indent=1, sort_keys=True, ensure_ascii=False) + "\n"
    in_overlay, in_home = _places(settings)
    try:
        _replace(in_overlay, content)
    except OSError:  # The overlay may be mounted read-only.
        settings.create_home()
        _replace(in_home, content)
    return recorded


def _places(settings: Settings) -> tuple[Path, Path]:
    return (settings.overlay_dir or settings.home) / FILE_NAME, settings.home / f"overlay_{FILE_NAME}"


def _read(settings: Settings) -> dict[str, Original]:
    recorded: dict[str, Original] = {}
    for path in reversed(_places(settings)):
        try:
            recorded |= _RECORD.validate_json(path.read_bytes())
        except FileNotFoundError:
            continue
        except (OSError, ValidationError) as error:
            cause = error.strerror if isinstance(error, OSError) else error.errors()[0]["msg"]
            raise ShadowsettleError(
                f"Cannot read {path}: {cause}. Restore it, or delete it to record our rules as they are now."
            ) from None
    return recorded


def _replace(path: Path, content: str) -> None:
    draft = path.with_name(f".{uuid4().hex}")
    try:
        draft.write_text(content, encoding="utf-8")
        os.replace(draft, path)
    finally:
        if draft.exists():
            draft.unlink()
