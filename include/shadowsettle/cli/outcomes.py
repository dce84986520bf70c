"""What became of the files of one call."""

from collections import Counter

from rich.console import Console
from rich.text import Text

from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

STATE_STYLES = {"loaded": "green", "duplicate": "dim", "pending": "yellow", "held": "yellow", "rejected": "red"}
ACCEPTED_STATES = {"loaded", "duplicate"}
REMEDIES = {"held": "release", "rejected": "retry"}


def print_outcomes(settings: Settings, file_ids: list[int], console: Console) -> bool:
    """Count the files by state and give each reason in full. Return whether every file was accepted."""
    with connect(settings) as connection:
        files = connection.execute(
            "select file_id, file_name, state, reason from ops.files where file_id = any(%s) order by file_id",
            [file_ids],
        ).fetchall()
    counts = Counter(state for _, _, state, _ in files)
    tally = ", ".join(f"{counts[state]:,} {state}" for state in STATE_STYLES if counts[state])
    console.print(f"Files: {tally or 'none found'}.")
    for file_id, name, state, reason in files:
        # Most duplicates need no word. The reason of one that does starts with its name.
        if reason and (state != "duplicate" or reason.startswith(f"{name}:")):
            label = "warning" if state == "loaded" else state
            style = "red" if state == "rejected" else "yellow"
            message = reason if reason.startswith(name) else f"{name}: {reason}"
            if state in REMEDIES:
                message += f" (shadowsettle {REMEDIES[state]} {file_id})"
            console.print(Text.assemble("  ", (f"{label:<8} ", style), message), soft_wrap=True)
    return counts.keys() <= ACCEPTED_STATES


def _print_comparisons(settings: Settings, file_id: int, console: Console) -> None:
    """Say what a released file overruled, or lost to."""
    query = "select message from ops.process_log where file_id = %s and step = 'compare' order by log_id"
    with connect(settings) as connection:
        for (message,) in connection.execute(query, [file_id]):
            console.print(Text.assemble("  ", ("warning  ", "yellow"), message), soft_wrap=True)
