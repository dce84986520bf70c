"""Gathers the gaps and prints them, in the order in which to close them."""

from rich.console import Console
from rich.text import Text

from shadowsettle.orchestration import processes
from shadowsettle.orchestration.services import SERVICES
from shadowsettle.reports.marts import open_marts
from shadowsettle.reports.status import _portfolio, _profiles, bills, builds, files, inputs
from shadowsettle.reports.status.gap import Gap
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

ALL_CHECKED = "Nothing is missing. For the findings: shadowsettle findings"


def print_status(settings: Settings, console: Console) -> None:
    gaps = _find_gaps(settings)
    lines = [Text(f"Home: {settings.home}"), Text(f"Airflow: {_airflow(settings)}")]
    lines += [Text(gap.what) for gap in gaps if not gap.step]
    steps = [gap for gap in gaps if gap.step]
    for number, gap in enumerate(steps, 1):
        lines += [Text(), Text(f"{number}. {gap.what}", style="bold"), Text(f"   {gap.step}")]
    if not steps:
        lines += [Text(), Text(ALL_CHECKED, style="green")]
    for line in lines:
        console.print(line, soft_wrap=True)


def _find_gaps(settings: Settings) -> list[Gap]:
    """A home that has no database yet is not given one."""
    if not settings.database_url and not (settings.home / "postgres").exists():
        return list(inputs.gaps(set()))
    with connect(settings) as connection:
        gaps = [
            *files.gaps(settings, connection),
            *inputs.gaps(inputs.loaded_tables(connection)),
            *builds.gaps(settings, connection),
        ]
    with open_marts(settings) as marts:
        if marts:
            gaps += [*_portfolio.gaps(marts), *bills.gaps(marts, settings.tolerance), *_profiles.gaps(marts)]
    return gaps


def _airflow(settings: Settings) -> str:
    if settings.broker_url:
        return "a cluster. Ask each part with: shadowsettle service NAME --check"
    stopped = sorted(SERVICES.keys() - processes.running(settings).keys())
    if not stopped:
        return f"up, with the inbox {settings.inbox}"
    if len(stopped) < len(SERVICES):
        return f"partly up, without its {', '.join(stopped)}. Restart it with: shadowsettle up"
    return "not started here. For the inbox and the desk: shadowsettle up"
