"""Commands that read the marts: findings, export and explain."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, BinaryIO

import typer

from shadowsettle.cli import _filter_options as by
from shadowsettle.cli.moments import AsOf, KnownAt, schema_at
from shadowsettle.cli.output import make_console
from shadowsettle.settings import load_settings

commands = typer.Typer()


@commands.command("findings")
def _findings(
    month: by.Month = None,
    scheme: by.Scheme = None,
    invoice: by.Invoice = None,
    account: by.Account = None,
    kind: by.Kind = None,
    certainty: by.Certainty = None,
    state: by.State = None,
    min_amount: by.MinAmount = None,
    max_amount: by.MaxAmount = None,
    csv: Annotated[bool, typer.Option("--csv", help="Write every finding that passes, with all columns.")] = False,
    as_of: AsOf = None,
    known_at: KnownAt = None,
) -> None:
    """List what could be taken up with the senders, biggest first. A filter can be given more than once."""
    from shadowsettle.reports._finding_list import print_findings, write_findings

    filters = by.filters_of(month, scheme, invoice, account, kind, certainty, state, min_amount, max_amount)
    settings = load_settings()
    schema = schema_at(settings, as_of, known_at)
    if csv:
        with _standard_output() as output:
            write_findings(settings, schema, filters, output)
    else:
        print_findings(settings, schema, filters, make_console())


@commands.command()
def export(
    mart: Annotated[str, typer.Argument(metavar="MART", help="For example, invoice_variances.")],
    as_of: AsOf = None,
    known_at: KnownAt = None,
    month: by.Month = None,
    scheme: by.Scheme = None,
    invoice: by.Invoice = None,
    account: by.Account = None,
    kind: by.Kind = None,
    certainty: by.Certainty = None,
    state: by.State = None,
    min_amount: by.MinAmount = None,
    max_amount: by.MaxAmount = None,
) -> None:
    """Write a mart to standard output as CSV. A filter works on any mart that has its column."""
    from shadowsettle.reports._verdicts import check_export_filters
    from shadowsettle.reports.marts import open_marts
    from shadowsettle.warehouse.results.export import export_mart

    filters = by.filters_of(month, scheme, invoice, account, kind, certainty, state, min_amount, max_amount)
    settings = load_settings()
    schema = schema_at(settings, as_of, known_at)
    if filters.given():
        with open_marts(settings, schema) as marts:
            for remark in check_export_filters(marts, mart, filters) if marts else ():
                typer.echo(remark, err=True)
    with _standard_output() as output:
        export_mart(settings, mart, output, schema=schema, filters=filters)


@contextmanager
def _standard_output() -> Iterator[BinaryIO]:
    try:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        # The reader has what it wants, as with `| head`. Python flushes once more on exit, so give it somewhere to.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@commands.command()
def explain(
    invoice: Annotated[
        str, typer.Argument(metavar="INVOICE", help="An invoice number, or a finding's id or its start.")
    ],
    line: Annotated[int | None, typer.Argument(metavar="[LINE]", min=1, help="A line number in its file.")] = None,
    as_of: AsOf = None,
    known_at: KnownAt = None,
) -> None:
    """Show the working: each input with its file and line, the formula and the result."""
    from shadowsettle.reports.explain import explain as write_working

    settings = load_settings()
    typer.echo(write_working(settings, invoice, line, schema_at(settings, as_of, known_at)))
