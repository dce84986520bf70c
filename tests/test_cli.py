"""The command line as a user meets it: a process, its output and its exit status."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

COMMAND = Path(sys.executable).with_name("shadowsettle")


def environment(settings):
    return os.environ | {
        "SHADOWSETTLE_HOME": str(settings.home),
        "SHADOWSETTLE_DATABASE_URL": settings.database_url or "",
        "TZ": "Asia/Tokyo",
    }


def call(settings, *words):
    done = subprocess.run([COMMAND, *words], env=environment(settings), capture_output=True, encoding="utf-8")
    assert "Traceback" not in done.stderr
    return done


def make_mart(settings, query):
    with connect(settings) as connection:
        connection.execute(f"create schema if not exists marts; create view marts.samples as {query}")


@pytest.fixture
def unused(tmp_path):
    return Settings(home=tmp_path / "home")


@pytest.mark.parametrize(
    "words",
    [["nonsense"], ["load"], ["run", "absent.csv"], ["inspect", "."], ["explain", "1", "x"], ["demo", "--scale=0"]],
    ids=" ".join,
)
def test_wrong_usage_exits_2_and_starts_nothing(unused, words):
    assert call(unused, *words).returncode == 2
    assert not unused.home.exists()


def test_down_exits_0_when_nothing_runs(unused):
    assert call(unused, "down").returncode == 0
    assert not unused.home.exists()


def test_wrong_setting_is_named(unused):
    unused.create_home().joinpath("shadowsettle.toml").write_text('tolerance = "a lot"')
    done = call(unused, "export", "files")
    assert done.returncode == 2
    assert "tolerance" in done.stderr


def test_demo_does_not_empty_a_folder_that_it_did_not_make(unused):
    notes = unused.home / "demo" / "notes.txt"
    notes.parent.mkdir(parents=True)
    notes.write_text("mine")
    assert call(unused, "demo").returncode == 1
    assert notes.read_text() == "mine"


def test_starting_the_command_imports_nothing_heavy():
    code = "import sys, shadowsettle.cli; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "shadowsettle.cli" in modules
    assert not {"airflow", "dbt", "great_expectations", "pandas", "psycopg"} & set(modules)


def test_bad_file_exits_1_with_its_whole_reason_and_stops_no_other(settings, tmp_path):
    (tmp_path / "[red]shopping.csv").write_text("eggs,milk\n6,1\n")
    (tmp_path / "meter_points.csv").write_text(
        "mprn,name,jurisdiction,supplier_unit,status,metering,duos_tariff,tuos_tariff,load_profile,"
        "loss_factor_code,mic_kva,valid_from,valid_to\n"
        "10000000001,Bakery,ROI,SU_400001,active,interval,DG6,,,LV,50,2021-01-01,\n"
    )
    done = call(settings, "load", tmp_path)
    with connect(settings) as connection:
        (reason,) = connection.execute("select reason from ops.files where state = 'rejected'").fetchone()
    assert done.returncode == 1
    assert "Files: 1 loaded, 1 rejected." in done.stdout
    assert "[red]shopping.csv" in reason
    assert reason in done.stdout
    assert len(list(tmp_path.iterdir())) == 2

    again = call(settings, "load", tmp_path / "meter_points.csv")
    assert (again.returncode, again.stdout) == (0, "Files: 1 duplicate.\n")


def test_export_writes_each_type_in_its_promised_form_and_sorts_numbers_as_numbers(settings):
    make_mart(
        settings,
        """select * from (values
            (10, 'Dún "Mór", Cork', date '2023-10-29', timestamptz '2023-10-29 01:30+01',
                0.00000010, true, 1e-7::float8),
            (9, null, null, null, -1200.50, false, null)
        ) as given (line_number, name, read_date, read_at, amount, is_cancelled, share)""",
    )
    assert call(settings, "export", "samples").stdout.splitlines() == [
        "line_number,name,read_date,read_at,amount,is_cancelled,share",
        "9,,,,-1200.50,false,",
        '10,"Dún ""Mór"", Cork",2023-10-29,2023-10-29T00:30:00Z,0.00000010,true,0.0000001',
    ]


FILTERED = """select * from (values
    ('ROI_DUOS', ' a%1', date '2023-10-31', -120.00), ('ROI_DUOS', 'B2', date '2023-11-01', 99.99),
    ('SEM', 'C3', date '2023-11-30', 100.00)
) as given (scheme, invoice_number, period_end, variance)"""


@pytest.mark.parametrize(
    ("words", "invoices"),
    [
        (["--invoice", "A%1 ", "--invoice", "c3"], [" a%1", "C3"]),
        (["--month", "2023-11", "--scheme", "roi_duos"], ["B2"]),
        (["--min-amount", "100", "--max-amount", "1,000"], [" a%1", "C3"]),
    ],
    ids=["any case and padding", "all filters hold", "amounts are sizes"],
)
def test_export_filters_any_mart_that_has_the_column(settings, words, invoices):
    make_mart(settings, FILTERED)
    assert [
        row.split(",")[1] for row in call(settings, "export", "samples", *words).stdout.splitlines()[1:]
    ] == invoices


def test_export_says_which_column_a_filter_lacks(settings):
    make_mart(settings, FILTERED)
    done = call(settings, "export", "samples", "--kind", "charge")
    assert (done.returncode, done.stdout) == (2, "")
    assert "samples cannot be filtered by --kind: it has no column kind." in done.stderr


@pytest.mark.parametrize(
    ("option", "value", "words"),
    [
        ("--month", "2023-13", '"2023-13" is not a month'),
        ("--min-amount", "1,5", '"1,5" is not an amount'),
        ("--max-amount", "-5", "without a sign"),
        ("--invoice", " ", "--invoice was given a blank value"),
    ],
)
def test_a_filter_that_cannot_be_read_is_named_and_starts_nothing(unused, option, value, words):
    done = call(unused, "findings", option, value)
    assert (done.returncode, words in done.stderr, unused.home.exists()) == (2, True, False)


def test_findings_on_marts_of_older_rules_says_to_build_again(settings):
    with connect(settings) as connection:
        connection.execute("create schema if not exists marts; create table marts.invoice_variances ()")
    done = call(settings, "findings")
    assert (done.returncode, done.stdout) == (1, "")
    assert "older rules" in done.stderr


def test_export_of_an_empty_mart_is_its_header(settings):
    make_mart(settings, "select 1 as line_number where false")
    assert call(settings, "export", "samples").stdout == "line_number\n"


def test_export_of_an_unknown_mart_lists_the_marts(settings):
    make_mart(settings, "select 1 as line_number")
    done = call(settings, "export", "sample")
    assert (done.returncode, done.stdout) == (2, "")
    assert "The marts are: samples." in done.stderr


def test_export_before_any_build_says_how_to_build(settings):
    done = call(settings, "export", "invoices")
    assert (done.returncode, done.stdout) == (1, "")
    assert "shadowsettle run" in done.stderr


def test_export_ends_quietly_when_its_reader_leaves(settings):
    make_mart(settings, "select generate_series(1, 300000) as line_number")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([COMMAND, "export", "samples"], env=environment(settings), **pipes) as export:
        assert export.stdout.readline() == b"line_number\n"
        export.stdout.close()
        assert export.stderr.read() == b""
    assert export.returncode == 0
