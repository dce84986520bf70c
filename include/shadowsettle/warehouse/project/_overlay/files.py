"""Finds the files of a project or an overlay, and refuses one that dbt would pass over in silence."""

import os
import re
from pathlib import Path

from shadowsettle.errors import ShadowsettleError

YAML = (".yml", ".yaml")
SUFFIXES = {
    "models": (".sql", ".md", *YAML),
    "macros": (".sql", ".md", *YAML),
    "seeds": (".csv", ".md", *YAML),
    "tests": (".sql", ".md", *YAML),
}
FIXTURES = Path("tests/fixtures")
PLACES = (
    "Models go in models/, macros in macros/, seeds in seeds/ and tests in tests/. "
    "Their names end in .sql or .csv, and their descriptions' in .yml."
)
_DBTS_OUTPUT = ("target", "logs", "dbt_packages")
_LEFTOVER = re.compile(
    r"[.#~].*|.*(~|\.(bak|orig|rej|swp|tmp)|___jb_\w+___)|4913|thumbs\.db|desktop\.ini|__pycache__", re.IGNORECASE
)


def read_folder(folder: Path) -> dict[Path, bytes]:
    """Each file's bytes by its path within the folder, without what editors and dbt leave behind."""

    def refuse(error: OSError) -> None:
        raise error

    found: dict[Path, bytes] = {}
    try:
        for parent, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
            place = Path(parent).relative_to(folder)
            unwanted = () if place.parts else _DBTS_OUTPUT
            folders[:] = [name for name in folders if name not in unwanted and not _LEFTOVER.fullmatch(name)]
            found |= {place / name: Path(parent, name).read_bytes() for name in names if not _LEFTOVER.fullmatch(name)}
    except OSError as error:
        raise ShadowsettleError(f"Cannot read {error.filename}: {error.strerror}.") from error
    return dict(sorted(found.items()))


def read_project(folder: Path) -> dict[Path, bytes]:
    if not (folder / "dbt_project.yml").is_file():
        raise ShadowsettleError(f"{folder} is not a dbt project: it has no dbt_project.yml.")
    return read_folder(folder)


def read_overlay(folder: Path) -> dict[Path, bytes]:
    """Only the files that are rules. A README or a Makefile may lie beside them."""
    if not folder.is_dir():
        raise ShadowsettleError(
            f"The overlay {folder} is not a folder. Correct the setting overlay_dir, "
            "or start one with: shadowsettle overlay init FOLDER"
        )
    if (folder / "dbt_project.yml").exists():
        raise ShadowsettleError(
            f"The overlay {folder} has a dbt_project.yml, but an overlay holds only what you add or replace. "
            "Give a whole project as dbt_project_dir, or turn it into an overlay with: shadowsettle overlay from-copy"
        )
    found = read_folder(folder)
    for path in found:
        looks_like_a_rule = path.parts[0] in SUFFIXES or path.suffix.lower() in (".sql", ".csv", *YAML)
        if looks_like_a_rule and not is_rule(path):
            raise ShadowsettleError(f"{folder / path} would not be used where it is. {PLACES}")
    return {path: content for path, content in found.items() if is_rule(path)}


def is_rule(path: Path) -> bool:
    return path.suffix in SUFFIXES.get(path.parts[0], ()) or (path.is_relative_to(FIXTURES) and path.suffix == ".csv")


def text_of(content: bytes, path: Path) -> str:
    try:
        return content.decode("utf-8-sig").replace("\r\n", "\n")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise ShadowsettleError(f"{path}, line {line}: this is not UTF-8 text. Save the file as UTF-8.") from None


def write_files(folder: Path, files: dict[Path, bytes]) -> None:
    for path, content in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(content)
