"""The rows that a file needs in order to change some rates and no others.

On each day the latest file with a row for a key wins the whole key. So a file must repeat the tiers that are to stay,
and must withdraw the days that a row no longer has.
"""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from itertools import pairwise

from shadowsettle.desk.visit import Row

NEVER = date.max.toordinal() + 1


def dropped_days(old: Row, new: Row) -> list[Row]:
    """Withdrawals of the days that the old row has and the new one lacks."""
    return [_on(old, span) | {"withdrawn": True} for span in _around(_days(old), _days(new))]


def other_tiers(held: Sequence[Row], sent: Sequence[Row]) -> list[Row]:
    """Gives the tiers that a file must repeat in order to keep them.

    They are the parts of one key's rows in force (`held`) that fall on the days of the `sent` rows, and that those rows
    neither replace nor withdraw.
    """
    cuts = sorted({day for row in sent for day in (_days(row).start, _days(row).stop)})
    kept = []
    for row in held:
        own = _days(row)
        spans: list[range] = []
        for start, stop in pairwise(cuts):
            span = range(max(start, own.start), min(stop, own.stop))
            rivals = [each for each in sent if start in _days(each)]
            if span and rivals and not _is_covered(row, rivals):
                first = spans.pop().start if spans and spans[-1].stop == span.start else span.start
                spans.append(range(first, span.stop))
        kept += [_on(row, span) for span in spans]
    return kept


def _outside(held: Sequence[Row], sent: Sequence[Row]) -> list[Row]:
    """Gives the parts of the `held` rows that fall outside the days of the `sent` rows, and so stay in force."""
    kept = list(held)
    for taken in map(_days, sent):
        if taken:
            kept = [_on(row, span) for row in kept for span in _around(_days(row), taken)]
    return kept


def _around(days: range, taken: range) -> list[range]:
    spans = range(days.start, min(days.stop, taken.start)), range(max(days.start, taken.stop), days.stop)
    return [span for span in spans if span]


def _overlap(one: Row, other: Row) -> bool:
    """Whether some quantity on some day is in both rows."""
    days, tiers = (_days(one), _days(other)), (_tier(one), _tier(other))
    is_on_same_day = max(each.start for each in days) < min(each.stop for each in days)
    return is_on_same_day and max(low for low, _ in tiers) < min(high for _, high in tiers)


def _is_covered(row: Row, rivals: Sequence[Row]) -> bool:
    reached, top = _tier(row)
    for low, high in sorted(map(_tier, rivals)):
        if low <= reached:
            reached = max(reached, high)
    return reached >= top


def _tier(row: Row) -> tuple[Decimal, Decimal]:
    return row["tier_from"] or Decimal(0), Decimal("Infinity") if row["tier_to"] is None else row["tier_to"]


def _days(row: Row) -> range:
    return range(row["valid_from"].toordinal(), row["valid_to"].toordinal() + 1 if row["valid_to"] else NEVER)


def _on(row: Row, days: range) -> Row:
    last = None if days.stop == NEVER else date.fromordinal(days.stop - 1)
    return row | {"valid_from": date.fromordinal(days.start), "valid_to": last}
