"""Puts rules into an overlay: one of ours to be edited, or all that was edited in a whole copy."""

import difflib
from dataclasses import replace
from pathlib import Path

import yaml

from shadowsettle.errors import UsageError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.project._overlay import entries, originals
from shadowsettle.warehouse.project._overlay.files import is_rule, read_overlay, read_project, write_files
from shadowsettle.warehouse.project._overlay.parts import ADDED_ROWS, Part, parts_of

_TAKEN_BY_NAME_ALONE = ("model", "seed", "macro", "test", "unit_test", "fixture")
_UNMARKED_RELEASE = "0.1.0"


def take(settings: Settings, overlay: Path, names: list[str]) -> list[Path]:
    """Each name is NAME or KIND:NAME. Returns the new files."""
    ours = parts_of(read_project(settings.dbt_project_dir), settings.dbt_project_dir)
    empty_rows = [
        Part("rows", seed.name, seed.path.with_name(seed.name + ADDED_ROWS), seed.text.partition("\n")[0] + "\n")
        for seed in ours
        if seed.kind == "seed"
    ]
    wanted = [_named(name, ours + empty_rows) for name in names]
    held = {part.key: part.path for part in parts_of(read_overlay(overlay), overlay)} if overlay.exists() else {}
    files = dict(map(_as_file, wanted))
    for part in wanted:
        if (overlay / (path := held.get(part.key, _as_file(part)[0]))).exists():
            raise UsageError(f"{overlay / path} is already there, so {part.label} was not taken.")
    write_files(overlay, files)
    originals.record(settings, {part.key: part.text for part in wanted if part.kind != "rows"})
    return [overlay / path for path in files]


def take_edits(settings: Settings, overlay: Path, copy: Path, original: Path) -> tuple[list[Path], list[str]]:
    """Takes what differs between a copy and the project that it was made from.

    Returns the new files, and the differences that an overlay cannot hold.
    """
    before, after = read_project(original), read_project(copy)
    if (release := release_of(copy)) != release_of(original):
        raise UsageError(
            f"{copy} is from release {release}, so your edits cannot be told from ours. Give an unedited copy of that "
            "release as --original: your first commit, or what `shadowsettle copy dbt_project` gave in that release."
        )
    if overlay.exists() and read_overlay(overlay):
        raise UsageError(f"{overlay} already holds rules. Give a new folder as --overlay.")
    ours = {part.key: part for part in parts_of(before, original)}
    theirs = {part.key: part for part in parts_of(after, copy)}
    edited = [part for key, part in theirs.items() if key not in ours or ours[key].text != part.text]
    edited = [_as_added_rows(part, ours.get(part.key)) for part in edited]
    files = dict(map(_as_file, edited))
    write_files(overlay, files)
    overlay.mkdir(parents=True, exist_ok=True)
    originals.record(
        settings, {part.key: ours[part.key].text if part.key in ours else None for part in edited}, release
    )
    left = [f"{part.label} was deleted" for key, part in ours.items() if key not in theirs]
    left += [
        f"{path} differs"
        for path in after
        if not is_rule(path) and after[path].split() != before.get(path, b"").split()
    ]
    return [overlay / path for path in files], left


def release_of(project: Path) -> str:
    """The release that a whole project came from, which is the `version` in its dbt_project.yml."""
    try:
        return str(yaml.safe_load((project / "dbt_project.yml").read_bytes())["version"])
    except (OSError, yaml.YAMLError, KeyError, TypeError):
        return _UNMARKED_RELEASE


def _named(name: str, parts: list[Part]) -> Part:
    found = [part for part in parts if name == part.label or (name == part.name and part.kind in _TAKEN_BY_NAME_ALONE)]
    if len(found) == 1:
        return found[0]
    if found:
        raise UsageError(f"Say which {name} you mean: {' or '.join(part.label for part in found)}.")
    labels = {part.label if ":" in name or part.kind not in _TAKEN_BY_NAME_ALONE else part.name for part in parts}
    near = difflib.get_close_matches(name, sorted(labels))
    raise UsageError(f"We have no rule named {name}." + (f" The nearest are: {', '.join(near)}." if near else ""))


def _as_file(part: Part) -> tuple[Path, bytes]:
    """A macro or an entry gets a file to itself."""
    if part.section:
        name = f"{part.name}.yml" if part.kind == "yaml" else f"{part.name}.{part.kind}.yml"
        return part.path.with_name(name), entries.dump({part.section: [part.entry or {}]}).encode()
    if part.is_block:
        return part.path.with_stem(part.name), f"{part.comment}{part.text.strip()}\n".encode()
    return part.path, part.text.encode()


def _as_added_rows(part: Part, ours: Part | None) -> Part:
    """A seed that has only gained rows at its end need not be owned."""
    if not ours or part.kind != "seed" or not part.text.startswith(start := ours.text.rstrip() + "\n"):
        return part
    text = start.partition("\n")[0] + "\n" + part.text.removeprefix(start)
    return replace(part, kind="rows", path=part.path.with_name(part.name + ADDED_ROWS), text=text)
