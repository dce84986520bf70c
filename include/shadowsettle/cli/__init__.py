"""The command line. Each module holds one group of commands and imports what it needs when a command runs."""

import sys

import typer

from shadowsettle.cli import (
    bi,
    copy,
    decisions,
    demo,
    files,
    first_steps,
    history,
    month,
    report,
    results,
    sem,
    services,
)
from shadowsettle.cli.output import print_error
from shadowsettle.errors import ShadowsettleError, UsageError

app = typer.Typer(
    help="Check an electricity supplier's network, market and levy bills against its own meter data.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for group in (first_steps, files, results, report, month, sem, history, decisions, bi, copy, services, demo):
    app.add_typer(group.commands)


def main() -> None:
    """Exit with 0 when done, 1 when a file was held or rejected or a step failed, and 2 on wrong usage."""
    try:
        app(prog_name="shadowsettle")
    except (ShadowsettleError, UsageError) as error:
        print_error(str(error))
        sys.exit(2 if isinstance(error, UsageError) else 1)
    except OSError as error:
        print_error(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        sys.exit(1)
    except Exception as error:
        import psycopg

        if not isinstance(error, psycopg.OperationalError | psycopg.errors.InsufficientPrivilege):
            raise
        print_error(f"The database could not do the work: {error}")
        sys.exit(1)
