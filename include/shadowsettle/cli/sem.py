"""Commands for the wholesale market's bills: sem and review."""

import sys
from datetime import datetime
from decimal import Decimal, InvalidOperation
from typing import Annotated, Any, Literal

import typer

from shadowsettle import _limits
from shadowsettle.cli.decisions import Note, day_option
from shadowsettle.cli.moments import AsOf, KnownAt, schema_at
from shadowsettle.cli.output import make_console
from shadowsettle.errors import UsageError
from shadowsettle.settings import load_settings

commands = typer.Typer()


def _tolerance_option(whose: str) -> Any:
    return typer.Option(metavar="PERCENT", help=f"Only rows where {whose} figure differs by at least this much.")


@commands.command()
def sem(
    by: Annotated[Literal["half-hour", "day", "invoice"], typer.Option(help="What a row is.")] = "invoice",
    volumes: Annotated[bool, typer.Option("--volumes", help="Compare MWh, not amounts.")] = False,
    statement: Annotated[str, typer.Option(help="Such as initial or revision_1, or all.")] = "best_available",
    component: Annotated[str | None, typer.Option(help="Only this component, such as CIMB.")] = None,
    from_date: Annotated[datetime | None, day_option("--from", "The first settlement day.")] = None,
    to_date: Annotated[datetime | None, day_option("--to", "The last settlement day.")] = None,
    pir: Annotated[str | None, _tolerance_option("the PIR's")] = None,
    operator: Annotated[str | None, _tolerance_option("the meter operator's")] = None,
    internal: Annotated[str | None, _tolerance_option("our own")] = None,
    as_csv: Annotated[bool, typer.Option("--csv", help="Write every row and figure as CSV.")] = False,
    as_of: AsOf = None,
    known_at: KnownAt = None,
) -> None:
    """Compare the SEM's statements with its determinants, the meter operator's figures and ours."""
    from shadowsettle.reports.marts import open_marts
    from shadowsettle.reports.sem import Grain, Selection, sem_rows
    from shadowsettle.reports.sem_table import ROWS_SHOWN, print_rows, write_rows

    tolerances = {"pir": pir, "operator": operator, "internal": internal}
    selection = Selection(
        grain=Grain(by),
        is_volumes=volumes,
        statement=None if statement == "all" else statement,
        component=None if component is None else component.upper(),
        from_date=from_date.date() if from_date else None,
        to_date=to_date.date() if to_date else None,
        tolerances={side: _percent(text) for side, text in tolerances.items() if text is not None},
    )
    settings = load_settings()
    with open_marts(settings, schema_at(settings, as_of, known_at)) as marts:
        rows = sem_rows(marts, selection, limit=None if as_csv else ROWS_SHOWN + 1)
    if as_csv:
        write_rows(rows, selection, sys.stdout)
    else:
        print_rows(rows, selection, make_console())


@commands.command()
def review(
    supplier_unit: Annotated[str, typer.Argument(metavar="UNIT", help="The supplier unit.")],
    statement: Annotated[str, typer.Argument(metavar="STATEMENT", help="For example, initial.")],
    day: Annotated[datetime, typer.Argument(metavar="DATE", formats=["%Y-%m-%d"], help="The settlement day.")],
    period: Annotated[int, typer.Argument(metavar="PERIOD", min=1, max=50, help="The half-hour, from 1.")],
    part: Annotated[Literal["interval", "profiled"], typer.Argument(metavar="PART", help="interval or profiled.")],
    undo: Annotated[bool, typer.Option("--undo", help="Clear the flag.")] = False,
    note: Note = None,
) -> None:
    """Flag a half-hour's interval or profiled volume as under review."""
    from shadowsettle.decisions import review_volume
    from shadowsettle.landing.process_log import current_actor

    half_hour = (supplier_unit, statement, day.date(), period)
    is_changed = review_volume(load_settings(), current_actor(), *half_hour, part, is_under_review=not undo, note=note)
    if is_changed:
        typer.echo(f"{'Cleared' if undo else 'Flagged'}. To list the flags: shadowsettle export sem_reviews")
    else:
        typer.echo(f"That volume is {'not' if undo else 'already'} under review.")


def _percent(text: str) -> Decimal:
    try:
        percent = Decimal(text.removesuffix("%"))
    except InvalidOperation:
        raise UsageError(f'"{text}" is not a number. Write a percentage as in 0.5.') from None
    if percent.is_finite():  # The report itself says what a tolerance must be.
        _limits.require("The tolerance", _limits.number, percent)
    return percent
