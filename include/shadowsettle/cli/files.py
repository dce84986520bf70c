"""Commands that take files: run, load, inspect, release and retry."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from shadowsettle.cli._overlay import _print_notices
from shadowsettle.cli.moments import AsOf, KnownAt, scope_of
from shadowsettle.cli.output import NEXT_BUILD, make_console
from shadowsettle.errors import UsageError
from shadowsettle.settings import Settings, load_settings

commands = typer.Typer()

PATHS = typer.Argument(exists=True, metavar="PATH...", help="Files or folders. They are left where they are.")
FILE_ID = typer.Argument(metavar="FILE_ID", min=1, help="As a load prints it, and as in `export files`.")
_FULL = typer.Option("--full", help="Work out all history again, and not only what has changed.")
YES = typer.Option("--yes", help="Do not ask, even if the file overrules one that came later.")


@commands.command()
def run(
    paths: Annotated[list[Path] | None, PATHS] = None,
    as_of: AsOf = None,
    known_at: KnownAt = None,
    full: Annotated[bool, _FULL] = False,
) -> None:
    """Load files, apply the gates, build the marts and print a summary. With a moment, build a snapshot instead."""
    from shadowsettle.reports.summary import print_summary
    from shadowsettle.warehouse.builds.build import settle
    from shadowsettle.warehouse.builds.snapshots import take_snapshot

    scope = scope_of(as_of, known_at)
    if full and scope.options:
        raise UsageError("--full is for the live marts. A snapshot is always built from nothing, so leave it out.")
    settings = load_settings()
    is_clean = _land(settings, paths or [])
    if scope.options:
        typer.echo(f"The snapshot is in the schema {take_snapshot(settings, scope)}. The live marts are as they were.")
    else:
        settle(settings, full=full)
    print_summary(settings, make_console(), scope)
    _print_notices(settings)
    raise typer.Exit(0 if is_clean else 1)


@commands.command()
def load(paths: Annotated[list[Path], PATHS]) -> None:
    """Load files and apply the gates, without building the marts."""
    raise typer.Exit(0 if _land(load_settings(), paths) else 1)


@commands.command()
def inspect(file: Annotated[Path, typer.Argument(exists=True, dir_okay=False, metavar="FILE")]) -> None:
    """Say what kind of file this is and show its records as parsed. Needs no database."""
    from shadowsettle.cli.inspect_file import print_inspection

    raise typer.Exit(0 if print_inspection(file, load_settings(), make_console()) else 1)


@commands.command()
def release(file_id: Annotated[int, FILE_ID], yes: Annotated[bool, YES] = False) -> None:
    """Let a held file count, in spite of its gate. The next build takes it."""
    from shadowsettle.cli.outcomes import _print_comparisons

    settings = load_settings()
    if _release_if_agreed(settings, file_id, yes) == "duplicate":
        typer.echo(f"File {file_id} is a duplicate: the same bytes already count.")
    else:
        typer.echo(f"Released file {file_id}. {NEXT_BUILD}")
        _print_comparisons(settings, file_id, make_console())


@commands.command()
def retry(file_id: Annotated[int, FILE_ID]) -> None:
    """Read a rejected file again from the archive, say after correcting its layout."""
    from shadowsettle.cli.outcomes import print_outcomes
    from shadowsettle.landing import process_log, steps

    settings = load_settings()
    new_id = steps.retry(settings, file_id, process_log.current_actor())
    typer.echo(f"Retrying file {file_id} as file {new_id}.")
    steps.land(settings, [])
    if not print_outcomes(settings, [new_id], make_console()):
        raise typer.Exit(1)
    typer.echo(NEXT_BUILD)


def _release_if_agreed(settings: Settings, file_id: int, is_agreed: bool) -> str:
    """No lock is held while a person thinks, so a file that comes meanwhile is asked about in its turn."""
    from shadowsettle.landing import process_log
    from shadowsettle.landing.release_and_retry import WouldOverruleError, release

    may_overrule: list[int] | None = None if is_agreed else []
    while True:
        try:
            return release(settings, file_id, process_log.current_actor(), may_overrule)
        except WouldOverruleError as error:
            if not (sys.stdin and sys.stdin.isatty()):
                advice = f"There is no terminal to ask at. To release it anyway: shadowsettle release {file_id} --yes"
                raise UsageError(f"{error}\nNothing was released. {advice}") from None
            typer.echo(str(error), err=True)
            if not typer.confirm("Release it anyway?", err=True):
                typer.echo(f"File {file_id} is still held.")
                raise typer.Exit(1) from None
            may_overrule = [clash.other_id for clash in error.clashes]


def _land(settings: Settings, paths: list[Path]) -> bool:
    """Land the files, and any that an interrupted call left pending. Return whether all were accepted."""
    from shadowsettle.cli.outcomes import print_outcomes
    from shadowsettle.landing.steps import land

    file_ids = land(settings, paths)
    return print_outcomes(settings, file_ids, make_console()) if paths or file_ids else True
