"""Commands that read the marts: export and explain."""

import os
import sys
from typing import Annotated

import typer

from shadowsettle.cli.moments import AsOf, KnownAt, schema_at
from shadowsettle.settings import load_settings

commands = typer.Typer()


@commands.command()
def export(
    mart: Annotated[str, typer.Argument(metavar="MART", help="For example, invoice_variances.")],
    as_of: AsOf = None,
    known_at: KnownAt = None,
) -> None:
    """Write a mart to standard output as CSV."""
    from shadowsettle.warehouse.results.export import export_mart

    settings = load_settings()
    schema = schema_at(settings, as_of, known_at)
    try:
        export_mart(settings, mart, sys.stdout.buffer, schema=schema)
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        # The reader has what it wants, as with `| head`. Python flushes once more on exit, so give it somewhere to.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@commands.command()
def explain(
    invoice: Annotated[str, typer.Argument(metavar="INVOICE", help="The invoice number.")],
    line: Annotated[int | None, typer.Argument(metavar="[LINE]", min=1, help="A line number in its file.")] = None,
    as_of: AsOf = None,
    known_at: KnownAt = None,
) -> None:
    """Show the working: each input with its file and line, the formula and the result."""
    from shadowsettle.reports.explain import explain as write_working

    settings = load_settings()
    typer.echo(write_working(settings, invoice, line, schema_at(settings, as_of, known_at)))
