"""`shadowsettle copy`: gives the user their own copy of what is shipped, to edit or to deploy."""

import json
import shutil
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from shadowsettle import bundled
from shadowsettle.settings import FILE_NAME, Settings, load_settings

commands = typer.Typer()

DBT_LEFTOVERS = ("target", "logs")


class Part(StrEnum):
    DBT_PROJECT = "dbt_project"
    LAYOUTS = "layouts"
    EXPECTATIONS = "expectations"
    DAGS = "dags"
    PLUGINS = "plugins"


SETTINGS = {Part.DBT_PROJECT: "dbt_project_dir", Part.LAYOUTS: "layouts_dir", Part.EXPECTATIONS: "expectations_dir"}


@commands.command()
def copy(
    part: Annotated[Part, typer.Argument(help="What to copy.")],
    to: Annotated[
        Path | None,
        typer.Option(file_okay=False, metavar="FOLDER", help="By default ./PART, and for layouts the home's own."),
    ] = None,
) -> None:
    """Copy out the shipped rules, layouts, gates, DAGs or plugin. A file that is already there is kept."""
    settings = load_settings()
    if part is Part.LAYOUTS:
        to = to or settings.layouts_dir or settings.create_home() / part
    folder = (to or Path(part)).resolve()
    if part is Part.DBT_PROJECT and _is_older_project(folder):
        # Models move between folders, so filling in the files that it lacks would give it some of them twice.
        typer.echo(f"{folder} is a copy from an older release, and was left as it is. Copy to a new folder with --to.")
        _say_how_to_use(part, folder, settings)
        return
    shipped = _shipped_files(part)
    missing = [name for name in shipped if not (folder / name).exists()]
    for name in missing:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(shipped[name], folder / name)
    kept = len(shipped) - len(missing)
    typer.echo(f"Files copied to {folder}: {len(missing)}." + (f" Already there, and kept: {kept}." if kept else ""))
    _say_how_to_use(part, folder, load_settings())


def _shipped_files(part: Part) -> dict[Path, Path]:
    """Each file, by its path within the part."""
    if part is Part.LAYOUTS:
        return {Path(path.name): path for path in (bundled.PACKAGE / part).glob("*.yaml")}
    source = bundled.folder(part)
    files = {path.relative_to(source): path for path in source.rglob("[!.]*") if path.is_file()}
    return {name: path for name, path in files.items() if name.parts[0] not in DBT_LEFTOVERS and name.suffix != ".pyc"}


def _say_how_to_use(part: Part, folder: Path, settings: Settings) -> None:
    if part is Part.DBT_PROJECT:
        typer.echo("A whole copy follows no later release. To own only what you change: shadowsettle overlay --help")
    if part in SETTINGS:
        _say_which_line_to_add("copy", SETTINGS[part], folder, settings)
    if part is Part.LAYOUTS:
        typer.echo("Delete those that you do not edit, so that they follow later releases.")


def _say_which_line_to_add(what: str, setting: str, folder: Path, settings: Settings) -> None:
    if getattr(settings, setting) != folder:
        line = f"{setting} = {json.dumps(str(folder), ensure_ascii=False)}"
        typer.echo(f"To use the {what}, add this line to {settings.home / FILE_NAME}:\n{line}")


def _is_older_project(folder: Path) -> bool:
    from shadowsettle.warehouse.project._overlay.notices import is_older
    from shadowsettle.warehouse.project._overlay.taking import release_of

    return (folder / "dbt_project.yml").is_file() and is_older(release_of(folder))
