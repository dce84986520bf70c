"""What `run` and `status` tell a user whose own rules an upgrade has left behind."""

import re

from shadowsettle import __version__
from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.project._overlay import originals
from shadowsettle.warehouse.project._overlay.composed import changes_in
from shadowsettle.warehouse.project._overlay.taking import release_of

_NAMES_SHOWN = 5


def notices(settings: Settings) -> list[str]:
    found = []
    project = settings.dbt_project_dir
    if (project / "dbt_project.yml").is_file() and is_older(release := release_of(project)):
        found.append(
            f"Your copy of the rules in {project} is from release {release}, and lacks what {__version__} adds and "
            "corrects. An overlay holds only your edits, and follows each release: shadowsettle overlay from-copy"
        )
    if settings.overlay_dir:
        try:
            standings = originals.standings(settings, changes_in(settings))
        except ShadowsettleError as error:
            return [*found, str(error)]
        if labels := [standing.change.label for standing in standings if standing.news]:
            more = f" and {len(labels) - _NAMES_SHOWN} more" if len(labels) > _NAMES_SHOWN else ""
            found.append(
                f"We have changed rules that your overlay replaces: {', '.join(labels[:_NAMES_SHOWN])}{more}. "
                "To review them: shadowsettle overlay status"
            )
    return found


def is_older(release: str) -> bool:
    theirs, ours = ([int(number) for number in re.findall(r"\d+", each)] for each in (release, __version__))
    return theirs < ours
