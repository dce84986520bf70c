"""What a release stored opens whole today. Each release costs four full builds: its home, backup and two of copies."""

import hashlib
import shutil
import tarfile
from collections import Counter
from types import SimpleNamespace

import pytest
from typer.testing import CliRunner

from databases import fresh_settings
from desk.client import DeskClient
from released import offered
from released.stored import contents, rows_of
from shadowsettle.cli import app
from shadowsettle.landing import archive
from shadowsettle.landing.steps import land
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.database.connection import connect

# A build adds to these.
RECORDS_OF_WORK = ("ops.builds", "ops.process_log", "ops.bank_holidays")
KEY_MARTS = (
    *("invoices", "invoice_variances", "invoice_summary", "emr_lines", "sem_invoice_variances", "accruals"),
    *("meter_points", "interval_days", "register_reads", "usage_factors", "message_exceptions", "net_demand"),
    *("sem_reviews", "disputes", "dispute_items", "dispute_events", "monthly_reports", "monthly_report_accruals"),
)
KEY_WORDS = ("invoice_number", "mprn", "charge", "cause", "status", "event", "statement", "is_ignored", "note")
# Rows that were wrong. A supplier unit has no MIC, and its capacity charges were estimated as a "metered" 0.00.
CORRECTED = {"marts.accruals": Counter([("2023-10-01", "0")])}
PAGES = ("/", "/files", "/invoices", "/meter-points", "/messages", "/net-demand", "/sem", "/disputes", "/reference")


def ask(settings, query):
    with connect(settings) as connection:
        return connection.execute(query).fetchall()


def command(settings, *words):
    environment = {"SHADOWSETTLE_HOME": str(settings.home), "SHADOWSETTLE_DATABASE_URL": settings.database_url}
    result = CliRunner().invoke(app, list(map(str, words)), env=environment, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.output


@pytest.fixture(scope="module")
def then(released_home):
    """What the release itself had, from a copy that today's code never opens."""
    with released_home() as home:
        figures = {
            f"marts.{mart}": {
                name: kind
                for name, kind in home.columns[f"marts.{mart}"].items()
                if kind in ("numeric", "uuid", "date") or name in KEY_WORDS
            }
            for mart in KEY_MARTS
        }
        yield SimpleNamespace(**vars(home), figure_columns=figures, figures=rows_of(home.settings, figures))


def assert_records_are_whole(settings, then):
    """Every row of raw and ops: the register, what the files said, decisions, disputes and frozen reports."""
    columns = {table: kinds for table, kinds in then.columns.items() if not table.startswith("marts.")}
    for table, rows in rows_of(settings, columns).items():
        if table in RECORDS_OF_WORK:
            assert not then.rows[table] - rows, table
        else:
            assert rows == then.rows[table], table
    for sha256, size in ask(settings, "select sha256, size_bytes from ops.files"):
        content = archive.path_of(settings, sha256).read_bytes()
        assert (hashlib.sha256(content).hexdigest(), len(content)) == (sha256, size)
    assert contents(settings.error_queue) == contents(then.settings.error_queue) != {}
    assert Settings(home=settings.home).dispute_days == 30


def assert_figures_stand(settings, then):
    for mart, rows in rows_of(settings, then.figure_columns).items():
        lost, new = then.figures[mart] - CORRECTED.get(mart, Counter()) - rows, rows - then.figures[mart]
        assert rows, mart
        assert not lost and not new, (mart, list(then.figure_columns[mart]), list(lost)[:3], list(new)[:3])


def assert_results_are_shown(settings, folder):
    [(invoice_id, number, line_id, line, mprn)] = ask(
        settings,
        """
        select invoice_id, lines.invoice_number, line_id, lines.line_number, account
        from ops.dispute_items
        inner join marts.invoice_variances as lines using (invoice_id, line_number, account, charge)
        order by line_id limit 1
        """,
    )
    # The rejected file still asks for attention. The held one's invoice has come again, in a file that was released.
    status = " ".join(command(settings, "status").split())
    assert "Rejected: notes.txt" in status and "followed by a corrected copy: 1 file" in status
    assert mprn in command(settings, "explain", number, line)
    assert str(line_id) in command(settings, "export", "invoice_variances")
    assert "2023-10" in command(settings, "report", "--month", "2023-10", "--to", folder)
    desk = DeskClient(settings)
    for path in (*PAGES, "/diagnostics"):
        assert desk.text(path), path
    assert number in desk.text(f"/invoices/{invoice_id}")
    assert mprn in desk.text(f"/meter-points/{mprn}")
    assert "No answer yet." in desk.text("/disputes/1")


def test_the_home_has_every_kind_of_file_and_decision(then, release):
    def values(table, column):
        return {row[list(then.columns[table]).index(column)] for row in then.rows[table]}

    lines = (release / "offered.txt").read_text().splitlines()
    layouts = {line.split()[1] for line in lines if line.startswith("layout ") and not line.endswith("_messages")}
    assert values("ops.files", "kind") >= layouts
    assert all(then.rows[f"raw.{table}"] for table in ("interval_channels", "read_registers", "aggregates"))
    assert values("ops.files", "state") == {"loaded", "held", "rejected", "duplicate"}
    assert values("ops.decisions", "ops_table") >= {
        *("ignored_exceptions", "usage_factor_overrides", "review_flags", "statement_choices"),
        *("net_demand_requests", "estimate_requests"),
    }
    assert values("ops.dispute_events", "event") == {"open", "sent", "note"}
    assert then.rows["ops.monthly_report_rows"]


def test_a_home_is_whole_before_and_after_its_first_new_build(released_home, then, tmp_path):
    with released_home() as home:
        connect(home.settings).close()
        assert_records_are_whole(home.settings, then)
        assert_figures_stand(home.settings, then)
        assert_results_are_shown(home.settings, tmp_path)

        assert "770101" in command(home.settings, "run")
        assert_records_are_whole(home.settings, then)
        assert_figures_stand(home.settings, then)
        unit_charges = "select distinct charge from marts.estimates where scheme = 'ROI_TUOS' and account like 'SU%'"
        assert ask(home.settings, unit_charges) == []  # Its transfer charge is billed, and it has no MIC.
        assert_results_are_shown(home.settings, tmp_path)


@pytest.fixture(scope="module")
def restored(release, server_url, tmp_path_factory):
    with fresh_settings(server_url, tmp_path_factory.mktemp("restored")) as settings:
        command(settings, "restore", release / "backup.zip")
        yield settings


def test_a_backup_is_restored_whole(restored, then):
    assert_records_are_whole(restored, then)
    assert_figures_stand(restored, then)


def test_every_mart_and_column_is_still_built_with_its_type(restored, release):
    promised = {line for line in (release / "offered.txt").read_text().splitlines() if line.startswith("mart ")}
    with connect(restored) as connection:
        assert promised and not promised - set(offered.marts(connection))


def with_copies(settings, release):
    with tarfile.open(release / "copies.tar.xz") as packed:
        packed.extractall(settings.home, filter="data")
    with (settings.home / "shadowsettle.toml").open("a") as file:
        file.write('dbt_project_dir = "dbt_project"\nexpectations_dir = "expectations"\n')
    settings = Settings(home=settings.home, database_url=settings.database_url)
    assert {settings.layouts_dir.parent, settings.dbt_project_dir.parent} == {settings.home}
    return settings


def test_copied_layouts_and_gates_load_every_file_as_they_did(settings, release, then, tmp_path):
    settings, names = with_copies(settings, release), list(then.columns["ops.files"])
    files = [dict(zip(names, row, strict=True)) for row in then.rows["ops.files"]]
    loaded = [file for file in files if file["state"] == "loaded" and "released" not in file["file_name"]]
    for file in loaded:
        shutil.copy(archive.path_of(then.settings, file["sha256"]), tmp_path / file["file_name"])
    land(settings, [tmp_path])
    assert set(ask(settings, "select file_name, state, kind, record_count::text from ops.files")) == {
        (file["file_name"], "loaded", file["kind"], file["record_count"]) for file in loaded
    }


def test_a_copied_dbt_project_still_builds_and_its_results_are_shown(released_home, release, then, tmp_path):
    with released_home() as home:
        settings = with_copies(home.settings, release)
        assert settle(settings, full=True).is_full
        assert_figures_stand(settings, then)

        (tmp_path / "rate.csv").write_text("rate_date,rate_percent\n2024-08-01,5\n")
        assert "770101" in command(settings, "run", tmp_path / "rate.csv")
        assert ask(settings, "select state from marts.files where file_name = 'rate.csv'") == [("loaded",)]
        assert_results_are_shown(settings, tmp_path)

        sheet = "select file_id from marts.invoices join marts.files using (file_name) where invoice_number = '770101'"
        [(file_id,)] = ask(settings, f"{sheet} and state = 'loaded'")
        command(settings, "withdraw", file_id)
        command(settings, "run")
        assert not ask(settings, f"{sheet} and file_id = {file_id}")
