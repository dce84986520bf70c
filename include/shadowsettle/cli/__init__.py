"""The command line. Each module holds one group of commands and imports what it needs when a command runs."""

import logging
import sys
from typing import Annotated

import typer

from shadowsettle import __version__
from shadowsettle.cli import (
    _credits,
    _overlay,
    _trials,
    _withdrawals,
    backup,
    bi,
    copy,
    decisions,
    demo,
    failures,
    files,
    first_steps,
    history,
    month,
    report,
    results,
    sem,
    services,
)
from shadowsettle.cli._encoding import use_utf8
from shadowsettle.cli.output import print_error
from shadowsettle.errors import UsageError

app = typer.Typer(
    help="Check an electricity supplier's network, market and levy bills against its own meter data.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for group in (
    *(first_steps, files, _withdrawals, results, report, month, sem, history, decisions, _credits),
    *(bi, _trials, copy, _overlay, services, backup, demo),
):
    app.add_typer(group.commands)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        typer.echo(f"shadowsettle {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version and exit.")
    ] = False,
) -> None:
    """Holds the options that come before any command."""


def main() -> None:
    """Exit with 0 when done, 1 when a file was held or rejected or a step failed, and 2 on wrong usage."""
    use_utf8()
    logging.raiseExceptions = False  # or a full disk prints a traceback for each line of dbt's log
    try:
        app(prog_name="shadowsettle")
    except UsageError as error:
        print_error(str(error))
        sys.exit(2)
    except Exception as error:
        if (message := failures.describe(error)) is None:
            raise
        print_error(message)
        sys.exit(1)
