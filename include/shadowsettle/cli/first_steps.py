"""Commands that lead up to a first checked bill: init and status."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from shadowsettle.cli._overlay import _print_notices
from shadowsettle.cli.output import make_console
from shadowsettle.settings import load_settings

commands = typer.Typer()


@commands.command()
def init(folder: Annotated[Path, typer.Argument(file_okay=False, metavar="[FOLDER]")] = Path("reference")) -> None:
    """Write a template of each reference table. A file that is already there is kept. Needs no database."""
    from shadowsettle.layouts import load_layouts
    from shadowsettle.layouts.templates import FIRST_TABLES, PORTFOLIO_TABLES, write_templates

    written, kept = write_templates(load_layouts(load_settings().layouts_dir), folder)
    typer.echo(f"Templates written to {folder}: {written}." + (f" Already there, and kept: {kept}." if kept else ""))
    typer.echo("For an Irish network bill, fill in these. One that you leave empty changes nothing.")
    hints = {table: f"  {table + '.csv':<20}{content}" for table, content in FIRST_TABLES.items()}
    typer.echo("\n".join(hint for table, hint in hints.items() if table not in PORTFOLIO_TABLES))
    typer.echo("ESB Networks' messages give your meter points and meters: load them too.")
    typer.echo("Type only a site whose registration you do not have, or that needs a TUoS tariff:")
    typer.echo("\n".join(hints[table] for table in PORTFOLIO_TABLES))
    typer.echo("The manual's docs/reference-data.md says what each column takes.")
    typer.echo(f"Then: shadowsettle run {shlex.quote(str(folder))}")


@commands.command()
def status() -> None:
    """Say what is still missing before every bill can be checked, and the next step for each."""
    from shadowsettle.reports.status import print_status

    settings = load_settings()
    print_status(settings, make_console())
    _print_notices(settings)
