"""The load profiles whose shares of the year the operator's usage factors do not bear out."""

from collections.abc import Iterator

from shadowsettle.reports.marts import Marts
from shadowsettle.reports.status.gap import Gap
from shadowsettle.reports.wording import counted

_DIFFERING = "select * from profile_checks where verdict = 'differs' order by jurisdiction, load_profile, timeslot"


def gaps(marts: Marts) -> Iterator[Gap]:
    """Marts that were built by older rules have no such check."""
    if not marts.execute("select where to_regclass('profile_checks') is not null").rowcount:
        return
    for row in marts.execute(_DIFFERING).fetchall():
        median, timeslot = row["median_difference_percent"], row["timeslot"]
        name = f"{'NI_' if row['jurisdiction'] == 'NI' else ''}LP{row['load_profile']}"
        curve = "" if timeslot == "24H" else f", or load the timeslot's own curve as {name}_{timeslot}.csv"
        yield Gap(
            f"{row['jurisdiction']} load profile {row['load_profile']}, timeslot {timeslot}: our share of the year is "
            f"{abs(median):.2f}% {'above' if median > 0 else 'below'} the operator's, at the median of "
            f"{counted(row['checked_read_count'], 'read')}. Do not dispute on this profiled demand yet.",
            f"Check that {name} is the published profile{curve}. See: shadowsettle export usage_factor_checks",
        )
