"""Where the typed meter points and the operator's messages disagree, and the messages that have no effect."""

from collections.abc import Iterator

from shadowsettle.reports._portfolio import differing_point_count, has_mart, rows_if_built, unused_types
from shadowsettle.reports.marts import Marts
from shadowsettle.reports.status.gap import Gap
from shadowsettle.reports.wording import counted
from shadowsettle.warehouse.builds.scope import LIVE

LATEST_DIFFERENCE = "select * from portfolio_differences order by valid_from desc, mprn, column_name limit 1"
WAITING = "select count(*) from portfolio_messages where status = 'waiting' having count(*) > 0"
BUILT_PORTFOLIO_FILES = """
    select count(*) from ops.files
    where state = 'loaded' and 'portfolio_messages' = any(raw_tables)
        and build_id <= (select max(build_id) from ops.builds where marts_schema = %s and published_at is not null)
"""


def gaps(marts: Marts) -> Iterator[Gap]:
    yield from _unused(marts)
    yield from _waiting(marts)
    yield from _not_followed(marts)
    yield from _differences(marts)


def _unused(marts: Marts) -> Iterator[Gap]:
    if types := unused_types(marts):
        counts = ", ".join(f"{row['message_type']} ({row['message_count']:,})" for row in types)
        yield Gap(f"Messages of types that no check needs, which are only counted: {counts}.")


def _waiting(marts: Marts) -> Iterator[Gap]:
    """A 101 without a date, or a cancellation of a message that has not come. Both are usual for a while."""
    for row in rows_if_built(marts, "portfolio_messages", WAITING):
        yield Gap(
            f"Waiting for another message, and without effect so far: {counted(row['count'], 'message')}. "
            "See: shadowsettle export portfolio_messages"
        )


def _not_followed(marts: Marts) -> Iterator[Gap]:
    """A home's own copy of the rules may be from before they read registrations."""
    if has_mart(marts, "meter_point_values"):
        return
    if count := marts.execute(BUILT_PORTFOLIO_FILES, [LIVE]).fetchall()[0]["count"]:
        yield Gap(
            f"Your copy of the dbt project does not read registrations or changes to them: {counted(count, 'file')}.",
            "Bring your changes into a new copy of the project, or go on typing meter_points and meters.",
        )


def _differences(marts: Marts) -> Iterator[Gap]:
    if not (count := differing_point_count(marts)):
        return
    row = marts.execute(LATEST_DIFFERENCE).fetchall()[0]
    yield Gap(
        f"Typed rows differ from the operator's messages, and are used as typed: {counted(count, 'meter point')}. "
        f"From {row['valid_from']}, the {row['column_name']} of {row['mprn']} is typed as "
        f"{row['typed_value'] or '(blank)'}, and {row['file_name']} says {row['message_value'] or '(blank)'}.",
        "Correct the row in meter_points, or set its follow_messages to true. "
        "For all of them: shadowsettle export portfolio_differences",
    )
