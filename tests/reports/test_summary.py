"""The summary's edges. Its figures are tested on the demo."""

from io import StringIO

from rich.console import Console

from rules.harness import given
from shadowsettle.reports.summary import print_summary


def summary(settings):
    console = Console(file=StringIO(), width=80)
    print_summary(settings, console)
    return console.file.getvalue()


@given
def bracketed(s):
    s.site()
    s.rate("standing", "1", "day")
    s.rate("standing", "9000", "day", tariff="[/RED]")
    s.bill(s.record(standing="18000.00", tariff="[/RED]"))


def test_text_from_a_file_is_never_markup(bracketed):
    assert f"{bracketed.mprn} [/RED] {bracketed.tariff} €17,998.00" in " ".join(
        summary(bracketed.build.settings).split()
    )


def test_empty_warehouse_claims_no_figures(settings):
    assert summary(settings) == "Nothing has been settled yet.\n"
