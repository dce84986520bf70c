"""Records what each of our rules was when a user replaced it, so that an upgrade can say which have changed since.

The record is originals.json in the overlay, where it goes into version control and backups with the user's files.
It is a stored format, which every later release must read.
"""

import json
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
from shadowsettle.warehouse.project import _sql_text
from shadowsettle.warehouse.project._overlay.entries import without_descriptions
from shadowsettle.warehouse.project._overlay.laying import Change

FILE_NAME = "originals.json"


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
            return _sql_text.read(text).bare
        return without_descriptions(yaml.safe_load(text))


def standings(settings: Settings, changes: list[Change]) -> list[Standing]:
    recorded = record_new(settings, changes)
    return [Standing(change, recorded[change.key]) for change in changes]


def record_new(settings: Settings, changes: Iterable[Change]) -> dict[str, Original]:
    """Gives a record to each that lacks one, such as a file copied by hand. Returns the whole record."""
    recorded = _read(settings)
    if new := {change.key: change.ours for change in changes if change.key not in recorded}:
        recorded |= _as_originals(new, __version__)
        in_overlay, in_home = _places(settings)
        try:
            _write(in_overlay, recorded)
        except OSError:  # The overlay may be mounted read-only.
            _write(in_home, recorded)
    return recorded


def record(settings: Settings, texts: dict[str, str | None], release: str = __version__) -> None:
    """Notes our text for each key, in place of what was noted before."""
    in_overlay, _ = _places(settings)
    try:
        _write(in_overlay, _read(settings) | _as_originals(texts, release))
    except OSError as error:
        raise ShadowsettleError(f"Cannot write {in_overlay}: {error.strerror}.") from error


def _as_originals(texts: dict[str, str | None], release: str) -> dict[str, Original]:
    return {
        key: Original(release=release, lines=None if text is None else text.split("\n")) for key, text in texts.items()
    }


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


def _write(path: Path, recorded: dict[str, Original]) -> None:
    content = json.dumps(_RECORD.dump_python(recorded), indent=1, sort_keys=True, ensure_ascii=False) + "\n"
    draft = path.with_name(f".{uuid4().hex}")
    try:
        draft.write_text(content, encoding="utf-8")
        draft.replace(path)
    finally:
        if draft.exists():
            draft.unlink()
