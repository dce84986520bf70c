"""Commands that look across time: snapshots and diff."""

import sys
from typing import Annotated

import typer

from shadowsettle.cli.moments import scope_of
from shadowsettle.cli.output import make_console
from shadowsettle.errors import UsageError
from shadowsettle.settings import load_settings
from shadowsettle.warehouse.builds.scope import LIVE, moment_text

commands = typer.Typer()
snapshots = typer.Typer(help="List or drop the snapshots that stand beside the live marts.", no_args_is_help=True)
commands.add_typer(snapshots, name="snapshots")


@snapshots.command("list")
def list_them() -> None:
    """Show each snapshot's schema and limits, and whether anything that it would see has come since."""
    from rich.table import Column, Table

    from shadowsettle.warehouse.builds.snapshots import list_snapshots

    standing = list_snapshots(load_settings())
    if not standing:
        typer.echo("There are no snapshots. Make one with: shadowsettle run --as-of DATE")
        return
    table = Table(Column("Schema", no_wrap=True), Column("Limits", overflow="fold"), "Built (UTC)", "State", box=None)
    for snapshot in standing:
        scope = snapshot.scope
        limits = {
            "as of": scope.as_of and moment_text(scope.as_of),
            "known at": scope.known_at and moment_text(scope.known_at),
            "from": scope.from_date,
            "to": scope.to_date,
            "in": scope.jurisdiction,
        }
        table.add_row(
            snapshot.schema,
            ", ".join(f"{name} {value}" for name, value in limits.items() if value),
            f"{snapshot.built_at:%Y-%m-%d %H:%M}",
            "current" if snapshot.is_current else "out of date",
        )
    make_console().print(table)


@snapshots.command()
def drop(schemas: Annotated[list[str], typer.Argument(metavar="SCHEMA...", help="As `list` shows them.")]) -> None:
    """Drop snapshots. The files stay, so any of them can be built again."""
    from shadowsettle.landing.process_log import current_actor
    from shadowsettle.warehouse.builds.snapshots import drop_snapshots

    drop_snapshots(load_settings(), schemas, current_actor())
    typer.echo(f"Dropped {', '.join(schemas)}.")


@commands.command()
def diff(
    as_of: Annotated[str | None, typer.Option(metavar="T", help="The old side, by the market's stamps.")] = None,
    known_at: Annotated[str | None, typer.Option(metavar="T", help="The old side, by when files came.")] = None,
    to_as_of: Annotated[str | None, typer.Option(metavar="T", help="The new side, by the market's stamps.")] = None,
    to_known_at: Annotated[str | None, typer.Option(metavar="T", help="The new side, by when files came.")] = None,
    csv: Annotated[bool, typer.Option("--csv", help="Write every changed line as CSV.")] = False,
) -> None:
    """Show the invoice lines that changed between two moments, and the files behind each. A side left out is now."""
    from shadowsettle.reports._headline import print_movement
    from shadowsettle.reports.diff import changed_lines, print_changes, write_changes
    from shadowsettle.warehouse.builds.build import settle
    from shadowsettle.warehouse.builds.snapshots import take_snapshot

    old, new = scope_of(as_of, known_at), scope_of(to_as_of, to_known_at)
    if old == new:
        raise UsageError("Both sides are the same moment. Give the earlier one with --as-of or --known-at.")
    settings = load_settings()
    for scope in (old, new):
        if scope.schema == LIVE:
            settle(settings)
        else:
            take_snapshot(settings, scope)
    changes = changed_lines(settings, old.schema, new.schema)
    if csv:
        write_changes(changes, sys.stdout)
    else:
        print_changes(changes, console := make_console())
        print_movement(settings, old.schema, new.schema, console)
