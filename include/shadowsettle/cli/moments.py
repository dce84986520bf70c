"""The options that name a point in time."""

from typing import Annotated

import typer

from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds.scope import LIVE, Scope, parse_moment

AsOf = Annotated[
    str | None,
    typer.Option(metavar="T", help="Leave out messages stamped after T. A bare date is the end of that Irish day."),
]
KnownAt = Annotated[str | None, typer.Option(metavar="T", help="Leave out files received and decisions made after T.")]


def scope_of(as_of: str | None, known_at: str | None) -> Scope:
    return Scope(parse_moment(as_of), parse_moment(known_at))


def schema_at(settings: Settings, as_of: str | None, known_at: str | None) -> str:
    """The live marts as they stand, or with a moment its snapshot, built if need be."""
    scope = scope_of(as_of, known_at)
    if scope.schema == LIVE:
        return LIVE
    from shadowsettle.warehouse.builds.snapshots import take_snapshot

    return take_snapshot(settings, scope)
