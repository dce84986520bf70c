"""Keeps the project with its overlay as a folder in the home, which is named by its inputs and never changes.

So a build is not disturbed by an edit made while it runs, and two processes that compose at once write the same thing.
"""

import hashlib
import json
import os
import re
import shutil
import time
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory

from shadowsettle import __version__
from shadowsettle.settings import Settings
from shadowsettle.warehouse.project._overlay import originals
from shadowsettle.warehouse.project._overlay.files import read_overlay, read_project, write_files
from shadowsettle.warehouse.project._overlay.laying import Change, Laying
from shadowsettle.warehouse.project._overlay.parts import ADDED_ROWS

_CONTENTS = ".overlay.json"
_WHOLE_FILES = ("model:", "test:", "rows:")
_KEPT_SECONDS = 7 * 24 * 3600  # After its last use. No build takes as long.


def project_folder(settings: Settings) -> Path:
    """The folder that dbt reads: `dbt_project_dir`, with `overlay_dir` laid over it if that is set."""
    if not (overlay := settings.overlay_dir):
        return settings.dbt_project_dir
    ours, theirs = read_project(settings.dbt_project_dir), read_overlay(overlay)
    digest = hashlib.sha256(os.fsencode(f"{__version__} {overlay}"))
    for files in (ours, theirs):
        for path, content in files.items():
            digest.update(b"\0%b\0%d\0%b" % (os.fsencode(path), len(content), content))
        digest.update(b"\1")
    folder = settings.create_home() / "dbt" / "with-overlay" / digest.hexdigest()[:16]
    if not (folder / _CONTENTS).is_file():
        laying = Laying(settings.dbt_project_dir, ours, overlay, theirs)
        originals.record_new(settings, laying.changes)
        _write(folder, overlay, laying)
        _remove_unused(folder.parent)
    with suppress(OSError):
        os.utime(folder)
    return folder


def changes_in(settings: Settings) -> list[Change]:
    contents = json.loads((project_folder(settings) / _CONTENTS).read_bytes())
    return [Change(**change) for change in contents["changes"]]


def with_users_paths(message: str, folder: Path) -> str:
    """Makes a message about the project in `folder` name the overlay's own files, which are the ones to edit."""
    if not (folder / _CONTENTS).is_file():
        return message
    contents = json.loads((folder / _CONTENTS).read_bytes())
    origins: dict[str, str] = contents["origins"]

    def own_path(found: re.Match[str]) -> str:
        origin = origins[found[1]]
        line = "" if origin.endswith(ADDED_ROWS) else found[2]  # Added rows have other line numbers in their seed.
        return f"{Path(contents['overlay'], origin)}{line}"

    places = "|".join(map(re.escape, origins))
    pattern = rf"(?<![\w/.-])(?:{re.escape(str(folder))}/)?({places})(?![\w/])(, line \d+|)"
    return re.sub(pattern, own_path, message) if origins else message


def discard_parse_if_rearranged(folder: Path, saved_parse: Path) -> None:
    """dbt updates a saved parse wrongly when a YAML entry has moved to another file, as ours do when replaced.

    So it is kept only while the release is the same, and the overlay has the same entries and macros in the same files.
    """
    changes = json.loads((folder / _CONTENTS).read_bytes())["changes"] if (folder / _CONTENTS).is_file() else []
    placed = [f"{each['key']} {each['path']}" for each in changes if not each["key"].startswith(_WHOLE_FILES)]
    arrangement = json.dumps([__version__, *placed])
    note = saved_parse.with_name("arrangement.json")
    if not note.is_file() or note.read_text() != arrangement:
        saved_parse.unlink(missing_ok=True)
        note.parent.mkdir(exist_ok=True)
        note.write_text(arrangement)


def _write(folder: Path, overlay: Path, laying: Laying) -> None:
    """Written aside and then moved, so that nobody reads half of it."""
    contents = {"overlay": str(overlay), "origins": laying.origins, "changes": list(map(asdict, laying.changes))}
    folder.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=folder.parent) as aside:
        draft = Path(aside, folder.name)
        write_files(draft, laying.files | {Path(_CONTENTS): json.dumps(contents).encode()})
        try:
            draft.rename(folder)
        except OSError:
            if not (folder / _CONTENTS).is_file():  # Otherwise another process was first.
                raise


def _remove_unused(parent: Path) -> None:
    for folder in parent.iterdir():
        with suppress(OSError):
            if folder.stat().st_mtime < time.time() - _KEPT_SECONDS:
                shutil.rmtree(folder.rename(folder.with_suffix(".unused")))
