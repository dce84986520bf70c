"""Words for the rows in which a trial's marts differ from the live ones, and the report of `verify`."""

from collections.abc import Iterator

from shadowsettle.reports.wording import counted
from shadowsettle.warehouse.trials._comparison import Cells, Difference, RowDifference
from shadowsettle.warehouse.trials._inputs import Published
from shadowsettle.warehouse.trials._verify import Verification

LONGEST_VALUE = 60


def verification_lines(result: Verification) -> Iterator[str]:
    if result.is_edited:
        yield (
            "The rules have been edited since the last build. This check used the edited ones, so a difference may "
            "be the edit's: `shadowsettle plan` shows those, and `shadowsettle run` applies them."
        )
    yield from waiting_lines(result.published)
    if result.published.is_work_ahead:
        yield "The last build did not finish, so the work tables were not compared."
    for difference in result.differences:
        yield f"{difference.name}: {summary(difference, 'missing', 'not expected', 'different')}"
        for example in difference.examples:
            yield f"  {_example(difference, example)}"
        if more := difference.added + difference.removed + difference.changed - len(difference.examples):
            yield f"  and {more:,} more"
    for failure in result.failed_tests:
        yield f"A test failed. {failure}"
    compared = f"{counted(result.mart_count, 'mart')} and {counted(result.work_table_count, 'work table')}"
    if result.differences:
        yield (
            f"Of {compared}, {len(result.differences):,} did not equal a build from nothing. "
            "To mend that: shadowsettle run --full"
        )
    else:
        yield f"{compared} equal a build from nothing."
    if result.failed_tests:
        yield f"{counted(len(result.failed_tests), 'test')} failed. The fault is in the rules or the files."
    else:
        yield "No test failed."


def waiting_lines(published: Published) -> Iterator[str]:
    counts = {"file": published.waiting_files, "decision": published.waiting_decisions}
    if waiting := " and ".join(counted(count, noun) for noun, count in counts.items() if count):
        yield f"Left out, and still waiting for a build: {waiting}."


def summary(difference: Difference, added: str, removed: str, changed: str) -> str:
    """Such as `2 rows added, 1 row changed`."""
    if difference.new_row_count is not None:
        return f"not in the live marts, and has {counted(difference.new_row_count, 'row')}"
    counts = {added: difference.added, removed: difference.removed, changed: difference.changed}
    rows = [f"{counted(count, 'row')} {word}" for word, count in counts.items() if count]
    return ", ".join([*difference.column_changes, *rows])


def _example(difference: Difference, row: RowDifference) -> str:
    cells: Cells = row.old or row.new or {}
    key = " ".join(f"{column}={_shown(cells[column])}" for column in difference.grain or difference.columns)
    if row.old is None or row.new is None:
        return f"{'missing' if row.old is None else 'not expected'}: {key}"
    changes = (f"{name} is {_shown(row.old[name])} and should be {_shown(row.new[name])}" for name in row.columns)
    return f"{key}: {'; '.join(changes)}"


def _shown(value: str | None) -> str:
    if value is None:
        return "null"
    return value if len(value) <= LONGEST_VALUE else f"{value[:LONGEST_VALUE]}…"
