"""`init` and `status`. The tutorial's test takes both on to a checked bill."""

import io
import re
import shutil
from pathlib import Path

import pytest
from rich.console import Console

from shadowsettle import bundled
from shadowsettle.errors import ShadowsettleError
from shadowsettle.landing import steps
from shadowsettle.layouts import load_layouts
from shadowsettle.layouts.templates import write_templates
from shadowsettle.reports.status import print_status
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds import build_record
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.builds.scope import Scope
from shadowsettle.warehouse.database.connection import connect
from test_cli import call

ALL_WELL = "Nothing is missing"
UNITS = "supplier_unit,participant,jurisdiction\nSU_400001,ACME,{}\n"
REFERENCE = {
    "units": UNITS.format("ROI"),
    "recipients": "recipient_id,participant,jurisdiction\nS01,ACME,ROI\n",
    "points": "mprn,jurisdiction,supplier_unit,status,metering,duos_tariff,valid_from,valid_to\n"
    + "".join(f"1000000000{n},ROI,SU_400001,active,period,DG1,2023-01-01,\n" for n in (1, 2, 3)),
    "meters": "mprn,serial_number,metering,valid_from,valid_to\n10000000001,1,period,2023-01-01,\n",
    "rates": "scheme,tariff,charge,timeslot,rate,per,valid_from,valid_to\nROI_DUOS,DG1,energy,,0.04,kWh,2023-01-01,\n",
}


def bill(total, *records):
    details = [
        f"2,7,{n},1000000000{point},,1S,{tariff},20231101,20231130,,,,,100,{amount},,,,,,,,{amount},{amount}"
        for n, (point, tariff, amount) in enumerate(records, 1)
    ]
    return "\n".join([f"1,7,DSO,S01,20231205090000,{total}", *details, f"3,{len(details)}\n"])


def write(folder, **files):
    for name, text in files.items():
        (folder / f"{name}.csv").write_text(text)
    return [folder / f"{name}.csv" for name in files]


def status(settings):
    console = Console(file=io.StringIO())
    print_status(settings, console)
    return console.file.getvalue()


def test_init_follows_an_overridden_layout_keeps_what_is_there_and_needs_no_database(tmp_path):
    settings, folder = Settings(home=tmp_path / "home"), tmp_path / "my files"
    (settings.home / "layouts").mkdir(parents=True)
    layout = shutil.copy(bundled.PACKAGE / "layouts" / "supplier_units.yaml", settings.home / "layouts")
    with Path(layout).open("a") as file:
        file.write("  note: {optional: true, headings: ['Note, if any']}\n")
    folder.mkdir()
    (folder / "rates.csv").write_text("mine")

    done = call(settings, "init", folder)

    assert done.returncode == 0
    assert "Already there, and kept: 1." in done.stdout
    for_everyone, _, for_some = done.stdout.partition("messages give your meter points")
    assert re.findall(r"(\w+)\.csv", for_everyone) == ["recipients", "supplier_units", "rates"]
    assert re.findall(r"(\w+)\.csv", for_some) == ["meter_points", "meters"]
    assert (folder / "rates.csv").read_text() == "mine"
    assert (folder / "supplier_units.csv").read_text() == 'supplier_unit,participant,jurisdiction,"Note, if any"\n'
    assert not (settings.home / "postgres").exists()


def test_each_untouched_template_loads_as_its_own_table_and_gives_no_row(settings, tmp_path):
    write_templates(load_layouts(), tmp_path)
    steps.land(settings, [tmp_path])
    with connect(settings) as connection:
        files = connection.execute("select file_name, kind, state, reason, raw_tables from ops.files").fetchall()
    assert sorted(files) == [(path.name, path.stem, "loaded", None, []) for path in sorted(tmp_path.iterdir())]
    assert "no rows: recipients, supplier_units, meter_points, meters, rates." in status(settings)


def test_the_manual_describes_every_column_of_every_template(tmp_path):
    page = (Path(__file__).parents[1] / "docs" / "reference-data.md").read_text()
    write_templates(load_layouts(), tmp_path)
    for path in tmp_path.iterdir():
        assert [name for name in (path.stem, *path.read_text().strip().split(",")) if f"`{name}`" not in page] == []


def test_status_of_an_empty_home_exits_0_and_creates_nothing(tmp_path):
    done = call(Settings(home=tmp_path / "home"), "status")
    assert done.returncode == 0
    assert "shadowsettle init" in done.stdout
    assert "Airflow: not started" in done.stdout
    assert list(tmp_path.iterdir()) == []


def test_status_names_files_and_rows_that_do_not_count_until_they_are_mended(settings, tmp_path):
    files = write(tmp_path, a=bill("9.99", (1, "DG1", "4.00")), b="not,a,table\n", c=UNITS.format("Mars"))
    steps.land(settings, files)
    steps.receive(settings, write(tmp_path, d=REFERENCE["meters"]))
    text = status(settings)
    assert "not yet loaded: 1 file." in text
    assert "shadowsettle release 1" in text
    assert "shadowsettle retry 2" in text
    assert 'Set aside from supplier_units: 1 row, such as c.csv, line 2: jurisdiction "MARS"' in text
    assert "No bill is loaded." in text

    steps.release(settings, 1, "tester")
    steps.land(settings, write(tmp_path, b=REFERENCE["rates"], e=UNITS.format("ROI")))
    text = status(settings)
    assert [part for part in ("not yet loaded", "release", "retry", "Set aside", "No bill") if part in text] == []
    assert "followed by a corrected copy: 1 file." in text
    assert "Waiting for a build: 5 files." in text


def test_status_reports_a_build_that_is_unfinished_and_one_that_failed(settings):
    with connect(settings) as connection, pytest.raises(ShadowsettleError):  # noqa: SIM117
        with build_record.recorded(connection, settings, Scope(), 0, ""):
            assert "Build 1 is running, or was cut short." in status(settings)
            raise ShadowsettleError("A model is broken.")
    assert "Build 1 failed, and changed no mart. A model is broken." in status(settings)


def test_status_follows_a_bill_whose_lines_each_lack_something_else(settings, tmp_path):
    steps.land(settings, write(tmp_path, **REFERENCE))
    text = status(settings)
    assert "no rows" not in text
    assert "No meter data is loaded." in text

    write_templates(load_layouts(), tmp_path / "later")  # They must not empty the tables above.
    records = [(1, "DG1", "1.00"), (2, "DG1", "2.00"), (3, "DG9", "3.00"), (4, "DG1", "4.00")]
    entered = "scheme,invoice_number,recipient_id,invoice_date,period_start,period_end\n"
    entered += "ROI_PSO,P1,S01,2023-12-05,2023-11-01,2023-11-30\n"
    stray = "MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time\n"
    stray += "10000000009,9,100,24 Hr Active Import Register (kWh),01-11-2023 00:00\n"
    files = write(tmp_path, bill=bill("10.00", *records), entered=entered, stray=stray)
    steps.land(settings, [*files, tmp_path / "later"])
    settle(settings)
    text = status(settings)
    for expected in (
        "ROI_DUOS: 1 charge (€1.00 before VAT) not checked, because meter data is missing.",
        "Add the meter of 10000000002 to meters",
        "Add tariff DG9 to rates.",
        "Add 10000000004 to meter_points. Or, if it was never ours, dispute it. See: shadowsettle explain 7 5",
        "Add vat to rates",
        "disagree with the reference data, and are not used: 1.",
        "ROI_PSO: entered invoices with no net total to check: 1.",
    ):
        assert expected in text
    assert ALL_WELL not in text
    assert "out of date" not in text
    assert "out of date" in status(settings.model_copy(update={"dispute_days": 1}))
