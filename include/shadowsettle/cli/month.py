"""The month command, which takes the steps of the monthly DAG."""

from datetime import datetime
from typing import Annotated

import typer

from shadowsettle import _limits
from shadowsettle.cli.decisions import Note
from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import load_settings
from shadowsettle.warehouse.builds.scope import moment_text

commands = typer.Typer()


@commands.command()
def month(
    start: Annotated[datetime, typer.Argument(formats=["%Y-%m"], metavar="YYYY-MM", help="A month that has ended.")],
    again: Annotated[bool, typer.Option("--again", help="Add a new version beside the frozen one.")] = False,
    note: Note = None,
) -> None:
    """Estimate what a month used and has not been billed for, and freeze its report."""
    from shadowsettle.decisions import request_estimates
    from shadowsettle.landing.process_log import current_actor
    from shadowsettle.reports.wording import counted
    from shadowsettle.warehouse.builds.build import settle
    from shadowsettle.warehouse.results.month_end import freeze_report

    _limits.require("The note", _limits.note, note)
    settings, actor, name = load_settings(), current_actor(), f"{start:%Y-%m}"
    if not request_estimates(settings, actor, start.date()):
        raise ShadowsettleError(
            f"No loaded meter point or GB demand has a day in {name}, so there is nothing to report."
        )
    settle(settings)
    report, is_new = freeze_report(settings, actor, start.date(), again=again, note=note)
    if is_new:
        typer.echo(f"Froze version {report.version} of the report for {name}.")
    else:
        typer.echo(
            f"Kept version {report.version} of the report for {name}, which {report.frozen_by} froze at "
            f"{report.frozen_at:%Y-%m-%d %H:%M} UTC. To add a version, use --again."
        )
    if report.incomplete_count:
        charges = counted(report.incomplete_count, "charge")
        typer.echo(f"Its accruals are incomplete: data or a rate is lacking for {charges}.")
    typer.echo("The accruals:  shadowsettle export monthly_report_accruals")
    typer.echo(f"Their detail:  shadowsettle export estimates --known-at {moment_text(report.known_at)}")
