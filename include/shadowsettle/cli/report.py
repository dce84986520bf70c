"""The report command."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.settings import load_settings

commands = typer.Typer()


@commands.command()
def report(
    invoice: Annotated[str | None, typer.Argument(metavar="[INVOICE]", help="The invoice number.")] = None,
    month: Annotated[
        datetime | None, typer.Option(formats=["%Y-%m"], metavar="YYYY-MM", help="A month, in place of an invoice.")
    ] = None,
    to: Annotated[Path, typer.Option(metavar="FOLDER", file_okay=False, help="Where to write the files.")] = Path(),
) -> None:
    """Write an invoice's or a month's report as a workbook and as one HTML page."""
    from shadowsettle.reports.html_page import as_html
    from shadowsettle.reports.invoice import invoice_documents
    from shadowsettle.reports.marts import open_marts
    from shadowsettle.reports.month import month_document
    from shadowsettle.reports.workbook import as_workbook

    if (invoice is None) == (month is None):
        raise UsageError("Give either an invoice number or --month YYYY-MM.")
    with open_marts(load_settings()) as marts:
        if marts is None:
            raise ShadowsettleError("No marts have been built yet. Build them with: shadowsettle run PATH...")
        documents = [month_document(marts, month.date())] if month else invoice_documents(marts, invoice or "")
    to.mkdir(parents=True, exist_ok=True)
    for document in documents:
        for suffix, lay_out in (("xlsx", as_workbook), ("html", as_html)):
            path = to / f"{document.file_stem}.{suffix}"
            path.write_bytes(lay_out(document))
            typer.echo(path)
