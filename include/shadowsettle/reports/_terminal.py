"""Prints a report's table on the terminal."""

from collections.abc import Collection, Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

FIGURES = ("Line", "Charges", "Period")


def print_table(
    console: Console,
    title: str,
    headings: Sequence[str],
    rows: Iterable[Sequence[object]],
    figures: Collection[str] = FIGURES,
    whole: Collection[str] = (),
) -> None:
    """The last column and the `figures` are set to the right. A narrow screen folds other columns before the `whole`.

    Cells go in as Text, because they come from files and must never be read as markup.
    """
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, collapse_padding=bool(whole), pad_edge=not whole)
    for heading in headings:
        is_figure = heading == headings[-1] or heading in figures
        table.add_column(heading, justify="right" if is_figure else "left", overflow="fold", no_wrap=heading in whole)
    for row in rows:
        table.add_row(*(Text("" if cell is None else str(cell)) for cell in row))
    console.print()
    console.print(Text(title, style="bold"))
    console.print(table)
