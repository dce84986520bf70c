"""Commands that read the marts: export and explain."""

import os
import sys
from typing import Annotated

import typer

from shadowsettle.settings import load_settings

commands = typer.Typer()


@commands.command()
def export(mart: Annotated[str, typer.Argument(metavar="MART", help="For example, invoice_variances.")]) -> None:
    """Write a mart to standard output as CSV."""
    from shadowsettle.warehouse.export import export_mart

    try:
        export_mart(load_settings(), mart, sys.stdout.buffer)
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        # The reader has what it wants, as with `| head`. Python flushes once more on exit, so give it somewhere to.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@commands.command()
def explain(
    invoice: Annotated[str, typer.Argument(metavar="INVOICE", help="The invoice number.")],
    line: Annotated[int | None, typer.Argument(metavar="[LINE]", min=1, help="A line number in its file.")] = None,
) -> None:
    """Show the working: each input with its file and line, the formula and the result."""
    from shadowsettle.reports.explain import explain as write_working

    typer.echo(write_working(load_settings(), invoice, line))
