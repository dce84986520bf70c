"""The report of `plan`: what was tried, which marts would change, and the money, as text or as CSV."""

import csv
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import TextIO

from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from shadowsettle.reports._differences import summary, waiting_lines
from shadowsettle.reports.diff import _cell
from shadowsettle.reports.marts import Row
from shadowsettle.reports.wording import counted, money, number
from shadowsettle.warehouse.trials._money import Movements, amount_of
from shadowsettle.warehouse.trials._plan import Plan

LINES_SHOWN = 10
NAMES_SHOWN = 12
CSV_COLUMNS = (
    *("mart", "line", "currency", "figure", "change", "old_amount", "new_amount", "movement", "old_cause", "new_cause"),
)


def print_plan(plan: Plan, console: Console) -> None:
    def say(line: str) -> None:
        console.print(Text(line), soft_wrap=True)

    for line in tried_lines(plan):
        say(line)
    if not plan.built_count and not plan.differences:
        say("Nothing would change: these rules and settings give the marts that are published.")
        return
    say(f"\nBuilt {counted(plan.built_count, 'model')} beside the live marts.")
    for line in _mart_lines(plan):
        say(line)
    for movements in plan.money:
        say(f"\n{movements.ledger.title}")
        console.print(_totals(movements))
        _print_lines(movements, console)
    if not plan.money and not plan.uncompared:
        say("\nNo money would move: no invoice line, invoice, SEM period, finding, estimate or accrual.")
    say("")
    for line in caveat_lines(plan):
        say(line)
    say("Nothing was published or loaded.")


def tried_lines(plan: Plan) -> Iterator[str]:
    for heading, names in plan.edits.names.items():
        if names:
            more = f" and {len(names) - NAMES_SHOWN:,} more" if len(names) > NAMES_SHOWN else ""
            yield f"{heading}: {', '.join(names[:NAMES_SHOWN])}{more}"
    if plan.edits.is_unlisted:
        yield "The rules have been edited. The last build did not record each model, so all are built."
    for name, (old, new) in plan.edits.settings.items():
        yield f"Setting {name}: {old} → {new}"
    for file in plan.files:
        if file.duplicate_reason:
            yield f"File {file.name} is left out, because a load would call it a duplicate: {file.duplicate_reason}"
            continue
        yield f"File {file.name}: {counted(file.record_count, 'record')} for {', '.join(file.tables) or 'no table'}"
        if file.unrecognised:
            yield f"  The layout does not know: {'; '.join(file.unrecognised[:NAMES_SHOWN])}"
        if file.remark:
            yield f"  A load would say: {file.remark}"
    if plan.repricing:
        yield (
            f"Every day that we have is priced at the rates in force on {plan.repricing.day}, for "
            f"{', '.join(plan.repricing.schemes) or 'every scheme'}. A charge with no rate on that day is unknown. "
            "This is a what-if: no build would publish it."
        )
    yield from waiting_lines(plan.published)


def caveat_lines(plan: Plan) -> Iterator[str]:
    for mart, reason in plan.uncompared.items():
        yield f"The money in {mart} could not be compared: {reason}."
    for future in plan.future_rows:
        hint = f" To price the days that we have at those rates, add: --reprice-as-of {future.first_day}"
        yield (
            f"{future.file.name} has rows that start on {future.first_day} or later, and the last day billed or "
            f"estimated is {future.last_priced_day}. So those rows move nothing yet."
            f"{hint if 'rates' in future.file.tables else ''}"
        )


def write_lines(plan: Plan, output: TextIO) -> None:
    """One row for each line and amount that would move. An unknown amount or movement is empty."""
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(CSV_COLUMNS)
    for movements in plan.money:
        for line in movements.lines:
            change = "changed" if line["has_old"] == line["has_new"] else "added" if line["has_new"] else "removed"
            cells = (
                *(movements.ledger.mart, line["line"], line["currency"], line["figure"], change),
                *(amount_of(line, "old"), amount_of(line, "new"), _movement_of(line)),
                *(line["old_verdict"], line["new_verdict"]),
            )
            writer.writerow(map(_cell, cells))


def _mart_lines(plan: Plan) -> Iterator[str]:
    for each in plan.differences:
        if each.new_row_count is not None:
            yield f"New mart {each.name}: {counted(each.new_row_count, 'row')}"
        elif each.old_row_count is not None:
            yield f"Removed mart {each.name}: {counted(each.old_row_count, 'row')}"
    moved = [each for each in plan.differences if each.new_row_count is None and each.old_row_count is None]
    yield "Marts whose rows would change:" if moved else "No row of a published mart would change."
    for each in moved:
        yield f"  {each.name}: {summary(each, 'added', 'removed', 'changed')}"


def _totals(movements: Movements) -> Table:
    table = _table([movements.ledger.group.capitalize(), "Total of"], ["Now", "Would be", "Moves by", "Lines moved"])
    for total in movements.totals:
        currency = total["currency"]
        if total["total_by"] is None and _is_one_group(total, movements.totals):
            continue
        cells = (
            f"all in {currency}" if total["total_by"] is None else total["total_by"],
            movements.ledger.amounts[total["figure"]],
            *(_sum(total[f"{side}_known"], total[f"{side}_unknowns"], currency) for side in ("old", "new")),
            _sum(total["movement"], total["unknown_movements"], currency, is_movement=True),
            f"{total['moved_count']:,}",
        )
        table.add_row(*map(Text, cells))
    return table


def _is_one_group(total: Row, totals: Sequence[Row]) -> bool:
    """Whether the total of all groups would only repeat the one above it."""
    return any(each["total_by"] is not None and each | {"total_by": None} == total for each in totals)


def _print_lines(movements: Movements, console: Console) -> None:
    """Shows the largest movements of each currency, each line once: by the first of its amounts that moves."""
    ledger = movements.ledger
    first_moved: dict[object, Row] = {}
    for line in movements.lines:
        first_moved.setdefault((line["line_key"], line["currency"]), line)
    by_currency = defaultdict(list)
    for line in first_moved.values():
        by_currency[line["currency"]].append(line)
    table = _table(["Line", "Amount"], ["Now", "Would be", "Moves by", *(["Cause"] if ledger.verdict else [])])
    shown = [line for lines in by_currency.values() for line in lines[:LINES_SHOWN]]
    for line in shown:
        causes = dict.fromkeys(filter(None, (line["old_verdict"], line["new_verdict"])))
        cells = (
            *(line["line"], ledger.amounts[line["figure"]], _side(line, "old"), _side(line, "new")),
            _sum(_movement_of(line), 0, line["currency"], is_movement=True),
            *([" → ".join(causes)] if ledger.verdict else []),
        )
        table.add_row(*map(Text, cells))
    console.print()
    console.print(table)
    if len(first_moved) > len(shown):
        console.print(f"and {len(first_moved) - len(shown):,} more, which --csv or --out gives")


def _table(words: Sequence[str], figures: Sequence[str]) -> Table:
    columns = [
        *(Column(heading, overflow="fold") for heading in words),
        *(Column(heading, justify="right", overflow="fold") for heading in figures),
    ]
    return Table(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)


def _movement_of(line: Row) -> Decimal | None:
    """A line that is unknown on both sides has not moved by zero, though its cause may have changed."""
    movement: Decimal | None = line["movement"]
    return None if line["old_known"] is None and line["new_known"] is None else movement


def _side(line: Row, side: str) -> str:
    if not line[f"has_{side}"]:
        return "no line"
    return _sum(line[f"{side}_known"], line[f"{side}_unknowns"], line["currency"])


def _sum(known: Decimal | None, unknowns: int, currency: str | None, *, is_movement: bool = False) -> str:
    """What is known, and how many amounts are not."""
    if known is None:
        return "unknown" if unknowns or is_movement else "no lines"
    text = money(known, currency)
    if is_movement and known and abs(known) < Decimal("0.005"):
        text = f"{number(known)} {currency}"
    sign = "+" if is_movement and known > 0 else ""
    return f"{sign}{text}" + (f" and {unknowns:,} unknown" if unknowns else "")
