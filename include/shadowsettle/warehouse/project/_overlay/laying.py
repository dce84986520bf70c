"""Works out the files of the project with an overlay laid over it."""

import re
from dataclasses import dataclass
from pathlib import Path

from shadowsettle.errors import ShadowsettleError
from shadowsettle.warehouse.project._overlay import entries, rows
from shadowsettle.warehouse.project._overlay.files import PLACES, text_of
from shadowsettle.warehouse.project._overlay.parts import Part, holds_macros, parts_of

# dbt_project.yml gives a model its schema and materialisation by these folders.
_LAYERS = ("staging", "intermediate", "marts")
_DETERMINANTS = Path("models/intermediate/determinants")


@dataclass(frozen=True)
class Change:
    """One thing in an overlay."""

    key: str
    label: str
    path: str  # Within the overlay.
    ours: str | None  # The text that it replaces.


class Laying:
    def __init__(self, project: Path, ours: dict[Path, bytes], overlay: Path, theirs: dict[Path, bytes]) -> None:
        self.files = dict(ours)
        self.origins: dict[str, str] = {}  # The overlay's file behind each of `files` that has one.
        self._overlay = overlay
        self._ours = {part.key: part for part in parts_of(ours, project)}
        parts = parts_of(theirs, overlay)
        self._refuse_repeats(parts)
        self.changes = [
            Change(part.key, part.label, part.path.as_posix(), own.text if (own := self._ours.get(part.key)) else None)
            for part in parts
        ]
        replaced = [self._ours[part.key] for part in parts if part.key in self._ours]
        for path in {part.path for part in replaced}:
            self._take_out(path, [part for part in replaced if part.path == path])
        for path, content in theirs.items():
            self._put_in(path, text_of(content, overlay / path), [part for part in parts if part.path == path])
        for part in parts:
            if part.kind == "rows":
                self._add_rows(part)

    def _refuse_repeats(self, parts: list[Part]) -> None:
        seen: dict[str, Part] = {}
        for part in parts:
            if (first := seen.setdefault(part.key, part)) is not part:
                raise ShadowsettleError(
                    f"{part.label} is in both {self._overlay / first.path} and {self._overlay / part.path}. Keep one."
                )

    def _take_out(self, path: Path, replaced: list[Part]) -> None:
        text = text_of(self.files.pop(path), path)
        if replaced[0].section:
            sections = entries.load(text, path)
            for part in replaced:
                sections[part.section or ""].remove(part.entry or {})
            self.files[path] = entries.dump(sections).encode()
        elif replaced[0].is_block:
            for part in replaced:  # Blank lines keep the line numbers of what is left.
                text = text.replace(part.comment + part.text, "\n" * (part.comment + part.text).count("\n"))
            self.files[path] = text.encode()

    def _put_in(self, path: Path, text: str, parts: list[Part]) -> None:
        place = path
        if not parts:
            if holds_macros(path) and text.strip():
                raise ShadowsettleError(f"{self._overlay / path} defines no macro, so it would not be used. {PLACES}")
            return
        if parts[0].kind == "rows":
            return
        if parts[0].section:
            text = self._with_our_entries(parts) if any(part.key in self._ours for part in parts) else text
        elif not parts[0].is_block:
            place = self._place_of(parts[0])
        while place in self.files:  # A file of ours has its name, and still holds other macros or entries.
            place = place.with_name(f"{place.stem}.overlay{place.suffix}")
        self.files[place] = text.encode()
        self.origins[place.as_posix()] = path.as_posix()

    def _with_our_entries(self, parts: list[Part]) -> str:
        sections: dict[str, list[entries.Entry]] = {}
        for part in parts:
            ours = self._ours.get(part.key, part)
            sections.setdefault(part.section or "", []).append(entries.laid_over(ours.entry or {}, part.entry or {}))
        return entries.dump(sections)

    def _place_of(self, part: Part) -> Path:
        """A replacement takes the place of ours, so that it has the same schema and materialisation."""
        path = self._overlay / part.path
        if part.kind == "seed":
            rows.read_rows(part.text, path)
        if part.kind == "model" and re.match(r"(\s|\{#.*?#\}|--[^\n]*+)*+\{%-?\s*macro\s", part.text, re.DOTALL):
            raise ShadowsettleError(f"{path} defines a macro, which dbt finds only in macros/. Move it there.")
        if part.kind == "test" and f"model:{part.name}" in self._ours:
            raise ShadowsettleError(f"{path} has the name of a model, but would be run as a test. {PLACES}")
        if (ours := self._ours.get(part.key)) and ours.kind == part.kind:
            return ours.path.with_suffix(part.path.suffix)
        if part.kind == "model" and part.name.startswith("int_determinant_"):
            return _DETERMINANTS / part.path.name
        if part.kind == "model" and part.path.parts[1] not in _LAYERS:
            raise ShadowsettleError(
                f"{path} replaces no model of ours. If it should, correct its name. "
                "A new model goes in models/staging, models/intermediate or models/marts, which decides its schema."
            )
        return part.path

    def _add_rows(self, part: Part) -> None:
        path = self._overlay / part.path
        seed = next((each for each in self.files if each.parts[0] == "seeds" and each.name == f"{part.name}.csv"), None)
        if not seed:
            raise ShadowsettleError(f"{path} adds rows to the seed {part.name}, but there is no such seed.")
        self.files[seed] = rows.with_rows(text_of(self.files[seed], seed), part.text, path).encode()
        self.origins.setdefault(seed.as_posix(), part.path.as_posix())
