"""`shadowsettle backup` and `shadowsettle restore`."""

from pathlib import Path
from typing import Annotated

import typer

from shadowsettle.cli.output import make_console, print_error
from shadowsettle.errors import UsageError
from shadowsettle.settings import FILE_NAME, Settings, load_settings

commands = typer.Typer()

NAMES_SHOWN = 10


@commands.command()
def backup(path: Annotated[Path, typer.Argument(metavar="PATH", help="A new file, such as 2024-01-31.zip.")]) -> None:
    """Write the files, the decisions and your own rules to one file. Other work can go on meanwhile."""
    from shadowsettle.backup.take import take_backup

    manifest, lacking = take_backup(load_settings(), path)
    typer.echo(f"Backed up to {path}. Files: {manifest.file_count:,}.")
    if lacking:
        print_error(f"The backup has these files' rows, but their bytes are missing or damaged: {_some(lacking)}.")
        raise typer.Exit(1)


@commands.command()
def restore(
    path: Annotated[
        Path | None, typer.Argument(exists=True, metavar="[PATH]", help="A backup, or with --from-archive a folder.")
    ] = None,
    from_archive: Annotated[
        bool,
        typer.Option("--from-archive", help="Load an archive's files again, by default the home's. No decisions."),
    ] = False,
) -> None:
    """Restore a backup into an empty home and database, or load an archive again. Then build the marts."""
    from shadowsettle.warehouse.builds.build import settle

    settings, is_clean = load_settings(), True
    if from_archive:
        is_clean = _load_archive(settings, path or settings.archive)
    elif path and path.is_file():
        _restore_backup(settings, path)
    else:
        raise UsageError("Give a backup file, or use --from-archive for an archive's folder.")
    typer.echo("Building the marts. If that is cut short, finish it with: shadowsettle run")
    settle(load_settings())
    typer.echo("The marts are built.")
    raise typer.Exit(0 if is_clean else 1)


def _restore_backup(settings: Settings, path: Path) -> None:
    from shadowsettle.backup.restore import restore_backup

    manifest, overruled = restore_backup(settings, path)
    typer.echo(f"Restored the backup of {manifest.made_at:%Y-%m-%d %H:%M} UTC. Files: {manifest.file_count:,}.")
    for line in overruled:
        typer.echo(f"This home's {FILE_NAME} keeps its own value. The backup has: {line}")


def _load_archive(settings: Settings, folder: Path) -> bool:
    from shadowsettle.backup._from_archive import register
    from shadowsettle.cli.outcomes import print_outcomes
    from shadowsettle.landing.steps import land
    from shadowsettle.warehouse.database.connection import connect

    if strays := register(settings, folder):
        typer.echo(f"Left out, because no receipt names them: {_some([str(path) for path in strays])}.")
    typer.echo("Loading the archive's files. If that is cut short, finish it with: shadowsettle run")
    land(settings, [])
    with connect(settings) as connection:
        file_ids = [file_id for (file_id,) in connection.execute("select file_id from ops.files")]
    return print_outcomes(settings, file_ids, make_console())


def _some(names: list[str]) -> str:
    more = f" and {len(names) - NAMES_SHOWN:,} more" if len(names) > NAMES_SHOWN else ""
    return ", ".join(names[:NAMES_SHOWN]) + more
