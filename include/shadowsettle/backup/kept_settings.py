"""The settings that go into a backup, and how they join those of the home that it is restored to."""

import json
import tomllib
from decimal import Decimal
from pathlib import Path

from shadowsettle import bundled
from shadowsettle.backup.container import RULE_FOLDERS
from shadowsettle.settings import FILE_NAME, Settings

# These settings are not backed up. A restored copy that kept the inbox, for example, would take the original's files.
OF_THIS_MACHINE = {"home", "inbox", "airflow_url", "public_url", "workers", *RULE_FOLDERS}


def own_folders(settings: Settings) -> dict[str, Path]:
    """The user's own layouts, dbt project, overlay and gates, by the setting that names each."""
    shipped = (None, bundled.folder("dbt_project").resolve(), bundled.folder("expectations").resolve())
    return {name: getattr(settings, name) for name in RULE_FOLDERS if getattr(settings, name) not in shipped}


def as_toml(settings: Settings, folder_settings: list[str]) -> str:
    """Gives the settings that the user has set, in the file or the environment, as a line of TOML each.

    Settings that are declared with `repr=False` are left out, because they can hold a password.
    """
    names = {name for name in settings.model_fields_set - OF_THIS_MACHINE if Settings.model_fields[name].repr}
    values = settings.model_dump(mode="json", include=names, exclude_none=True)
    values |= {name: RULE_FOLDERS[name] for name in folder_settings}
    return "".join(f"{name} = {json.dumps(value, ensure_ascii=False)}\n" for name, value in values.items())


def joined(home: Path, kept: str) -> tuple[str, list[str]]:
    """Adds the backup's settings to the text of the home's settings file, where that does not set them.

    Gives the new text, and the backup's lines that the home's file overrules.
    """
    path = home / FILE_NAME
    text = path.read_text(encoding="utf-8-sig").rstrip() + "\n" if path.exists() else ""
    present = tomllib.loads(text, parse_float=Decimal)
    overruled = []
    for line in filter(None, kept.split("\n")):
        [(name, value)] = tomllib.loads(line).items()
        if name not in present:
            text += f"{line}\n"
        elif str(present[name]) != str(value):
            overruled.append(line)
    return text, overruled
