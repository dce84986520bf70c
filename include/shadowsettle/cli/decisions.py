"""Commands that record a person's decision: ignore, override-usage-factor and choose-statement."""

from datetime import datetime
from decimal import Decimal, InvalidOperation
from typing import Annotated, Any

import typer

from shadowsettle.cli.output import NEXT_BUILD
from shadowsettle.errors import UsageError
from shadowsettle.settings import load_settings

commands = typer.Typer()

Mprn = Annotated[str, typer.Argument(metavar="MPRN")]
Note = Annotated[str | None, typer.Option(help="Why. It is kept with the decision.")]


def day_option(name: str, description: str) -> Any:
    return typer.Option(name, formats=["%Y-%m-%d"], metavar="DATE", help=description)


@commands.command()
def ignore(
    mprn: Mprn,
    message_type: Annotated[str | None, typer.Option("--type", help="Only this message type, such as 300W.")] = None,
    read_date: Annotated[datetime | None, day_option("--date", "Only this read date.")] = None,
    exception: Annotated[str | None, typer.Option(help="Only this exception, such as unknown_meter.")] = None,
    undo: Annotated[bool, typer.Option("--undo", help="Open them again.")] = False,
    note: Note = None,
) -> None:
    """Mark a meter point's present exceptions as ignored. Their messages still count for nothing."""
    from shadowsettle.decisions import ignore_exceptions
    from shadowsettle.landing.process_log import current_actor
    from shadowsettle.reports.wording import counted

    count = ignore_exceptions(
        load_settings(),
        current_actor(),
        mprn,
        message_type=message_type,
        read_date=read_date.date() if read_date else None,
        exception=exception,
        is_ignored=not undo,
        note=note,
    )
    if count:
        typer.echo(f"{'Reopened' if undo else 'Ignored'} {counted(count, 'exception')}. {NEXT_BUILD}")
    else:
        typer.echo(f"Every exception that matches is already {'open' if undo else 'ignored'}.")


@commands.command()
def override_usage_factor(
    mprn: Mprn,
    timeslot: Annotated[str, typer.Argument(metavar="TIMESLOT", help="For example, 24H.")],
    valid_from: Annotated[datetime, day_option("--from", "The first day.")],
    kwh: Annotated[str | None, typer.Argument(metavar="[KWH]", help="The kWh used in a year.")] = None,
    valid_to: Annotated[datetime | None, day_option("--to", "The last day. Without it, there is no end.")] = None,
    undo: Annotated[bool, typer.Option("--undo", help="Give these days back to the messages.")] = False,
    note: Note = None,
) -> None:
    """Set a meter point's usage factor for some days, whatever its messages say."""
    from shadowsettle import decisions
    from shadowsettle.landing.process_log import current_actor

    if undo == (kwh is not None):
        raise UsageError("Give either the kWh a year or --undo.")
    try:
        factor = None if kwh is None else Decimal(kwh)
    except InvalidOperation:
        raise UsageError(f'"{kwh}" is not a number. Write the kWh a year as in 3650.5.') from None
    days = (valid_from.date(), valid_to.date() if valid_to else None)
    decisions.override_usage_factor(load_settings(), current_actor(), mprn, timeslot, factor, *days, note=note)
    typer.echo(f"Recorded. {NEXT_BUILD}")


@commands.command()
def choose_statement(
    invoice: Annotated[str, typer.Argument(metavar="INVOICE", help="The invoice number.")],
    statement: Annotated[str | None, typer.Argument(metavar="[STATEMENT]", help="For example, revision_1.")] = None,
    scheme: Annotated[str | None, typer.Option(help="Needed when two schemes have that invoice number.")] = None,
    undo: Annotated[bool, typer.Option("--undo", help="Go back to the invoice's usual statement.")] = False,
    note: Note = None,
) -> None:
    """Choose the statement whose volumes price an invoice's supplier units."""
    from shadowsettle import decisions
    from shadowsettle.landing.process_log import current_actor

    if undo == (statement is not None):
        raise UsageError("Give either a statement or --undo.")
    decisions.choose_statement(load_settings(), current_actor(), invoice, statement, scheme=scheme, note=note)
    typer.echo(f"Recorded. {NEXT_BUILD}")
