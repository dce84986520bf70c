import io

from rich.console import Console

from shadowsettle.cli.inspect_file import print_inspection
from shadowsettle.settings import Settings


def inspect(tmp_path, text):
    (tmp_path / "in.csv").write_text(text)
    output = io.StringIO()
    return print_inspection(tmp_path / "in.csv", Settings(home=tmp_path), Console(file=output)), output.getvalue()


def test_inspect_shows_the_kind_the_records_and_what_was_ignored(tmp_path):
    is_read, output = inspect(tmp_path, "supplier_unit,participant,jurisdiction,colour\nSU_1,PT_1,roi,red\n")
    assert is_read
    assert output.splitlines() == [
        "in.csv: supplier_units",
        "line 2, supplier_units: supplier_unit=SU_1, participant=PT_1, jurisdiction=ROI",
        "Records: 1",
        'Not recognised: column "colour"',
    ]


def test_inspect_names_the_nearest_layout(tmp_path):
    is_read, output = inspect(tmp_path, "supplier_unit,participant,market\nSU_1,PT_1,ROI\n")
    assert not is_read
    assert "nearest layout is supplier_units, but the file lacks jurisdiction" in output
