"""One small supplier is built, restored from its backup, and loaded again from its archive: three builds."""

import hashlib
import json
import shutil
import zipfile
from datetime import date
from decimal import Decimal

import pytest
from typer.testing import CliRunner

from databases import fresh_settings
from rules.harness import describe_the_supplier, read_marts
from rules.scenario import MON, TUE, Delivery, Scenario
from shadowsettle.backup import dump
from shadowsettle.backup.rebuild import register_again
from shadowsettle.backup.restore import restore_backup
from shadowsettle.backup.take import take_backup
from shadowsettle.cli import app
from shadowsettle.decisions import request_estimates, request_net_demand
from shadowsettle.disputes.record import raise_dispute
from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.landing import archive, receipts
from shadowsettle.landing.steps import land, receive
from shadowsettle.settings import Settings
from shadowsettle.warehouse import migrations
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.database import embedded
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.results.month_end import freeze_report

NOVEMBER = date(2023, 11, 1)
MAIN_MARTS = ("invoices", "invoice_summary", "invoice_variances")
RECORDS_OF_WORK = ("ops.builds", "ops.process_log")
REGISTER = """
    select file_id, file_name, sha256, size_bytes, received_at, received_by, state, reason, kind, counts_from
    from ops.files order by 1
"""


def ask(settings, query):
    with connect(settings) as connection:
        return connection.execute(query).fetchall()


def tables(settings):
    with connect(settings) as connection:
        names = "select schemaname || '.' || tablename from pg_tables where schemaname in ('raw', 'ops')"
        return {
            name: sorted(connection.execute(f"select each::text from {name} as each"))
            for (name,) in connection.execute(names).fetchall()
        }


def marts(settings, names):
    """Without the time of the build."""
    found = read_marts(settings)
    return {name: sorted(repr(row | {"settled_at": None}) for row in found[name]) for name in names}


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def command(settings, *words):
    environment = {"SHADOWSETTLE_HOME": str(settings.home), "SHADOWSETTLE_DATABASE_URL": settings.database_url}
    return CliRunner().invoke(app, list(map(str, words)), env=environment, catch_exceptions=False)


def rewritten(backup, path, name, change):
    """A backup with one member changed, and checksums that agree."""
    with zipfile.ZipFile(backup) as source, zipfile.ZipFile(path, "w") as target:
        members = {each: source.read(each) for each in source.namelist() if each != "checksums.json"}
        members[name] = change(members.get(name))
        for each, content in members.items():
            target.writestr(each, content)
        sums = {each: hashlib.sha256(content).hexdigest() for each, content in members.items()}
        target.writestr("checksums.json", json.dumps(sums))
    return path


def assert_untouched(settings):
    assert not contents(settings.home)
    assert [name for name, rows in tables(settings).items() if rows] == ["ops.alembic_version"]


@pytest.fixture(scope="module")
def original(module_settings, tmp_path_factory):
    settings, folder = module_settings, tmp_path_factory.mktemp("sent")
    deliveries = (Delivery(), Delivery())
    describe_the_supplier(Scenario(0, deliveries))
    s = Scenario(1, deliveries)
    s.site()
    s.rate("standing", "1.50", "day")
    s.intervals(MON, 10)
    s.bill(s.record(MON, TUE, standing="5.00"))
    s.later()
    s.rate("standing", "2.50", "day")
    land(settings, deliveries[0].write(folder / "first"))
    land(settings, deliveries[1].write(folder / "second"))
    ends = ",".join(f"{end // 60:02}:{end % 60:02}" for end in range(30, 1441, 30))
    for name in ("LP1.csv", "LP2.csv"):
        (folder / name).write_text(f"Date,{ends}\n06/11/2023{',0.0001' * 48}\n")
    (folder / "notes.txt").write_text("Nothing that a reader knows.")
    (folder / "cut.zip").write_bytes(b"PK\x03\x04 and no more")
    sheet = next(path for path in (folder / "first").glob("s1_*.csv")).read_text().splitlines(keepends=True)
    (folder / "held.csv").write_text("".join([*sheet[:2], *sheet[1:]]))
    land(settings, [folder / "first" / "rates.csv", *folder.glob("*.*")])
    assert {state for (state,) in ask(settings, "select state from ops.files")} == {"loaded", "held", "rejected"}
    request_estimates(settings, "analyst", NOVEMBER)
    settle(settings)
    freeze_report(settings, "analyst", NOVEMBER)
    [(line_id,)] = ask(settings, "select line_id from marts.invoice_variances where charge = 'standing'")
    raise_dispute(settings, "analyst", line_ids=[line_id], note="A tab\t, a backslash \\ and\n\\.\nan end of rows.")
    return settings


@pytest.fixture(scope="module")
def backup(original, tmp_path_factory):
    path = tmp_path_factory.mktemp("backups") / "backup.zip"
    assert command(original, "backup", path).exit_code == 0
    return path


def test_a_round_trip_keeps_every_row_and_file_and_work_goes_on(original, backup, settings, tmp_path):
    assert command(settings, "restore", backup).exit_code == 0
    before, after = tables(original), tables(settings)
    for name in RECORDS_OF_WORK:
        assert set(before.pop(name)) < set(after.pop(name))
    # The restored marts are new tables, with other oids.
    assert len(before.pop("ops.made_relations")) == len(after.pop("ops.made_relations"))
    assert after == before
    names = (*MAIN_MARTS, "accruals", "disputes", "dispute_items", "monthly_reports", "monthly_report_accruals")
    names += ("findings",)  # with the same ids and first sightings
    assert marts(settings, names) == marts(original, names)
    assert all(marts(settings, names).values())
    assert contents(settings.error_queue) == contents(original.error_queue)
    assert contents(settings.archive).keys() == contents(original.archive).keys()
    (tmp_path / "new.csv").write_text("new")
    assert receive(settings, [tmp_path / "new.csv"]) == [len(before["ops.files"]) + 1]
    request_net_demand(settings, "analyst", NOVEMBER)
    assert ask(settings, "select decision_id from ops.decisions order by 1") == [(1,), (2,)]


def test_the_archive_alone_gives_the_same_files_and_marts(original, settings):
    result = command(settings, "restore", "--from-archive", original.archive)
    assert (result.exit_code, "1 held, 2 rejected" in result.output) == (1, True), result.output
    assert ask(settings, REGISTER) == ask(original, REGISTER)
    before, after = tables(original), tables(settings)
    assert all(after[name] == rows for name, rows in before.items() if name.startswith("raw."))
    assert marts(settings, MAIN_MARTS) == marts(original, MAIN_MARTS)
    # The first rates were sent again, so 2 days x 1.50, and not x 2.50.
    assert ask(settings, "select shadow_amount from marts.invoice_variances where charge = 'standing'") == [(3,)]
    assert ask(settings, "select load_profile from raw.load_profiles order by 1") == [("1",), ("2",)]
    assert not after["ops.decisions"]


def test_damaged_bytes_in_the_archive_reject_their_file_and_strays_are_listed(original, settings):
    shutil.copytree(original.archive, settings.archive)
    first = next(receipts.read(settings.archive))
    archive.path_of(settings, first.sha256).write_text("changed")
    stray = archive.path_of(settings, first.sha256).with_name("stray")
    stray.write_text("stray")
    assert register_again(settings, settings.archive) == [stray]
    [(state, reason)] = ask(settings, "select state, reason from ops.files where file_id = 1")
    assert (state, "or damaged" in reason) == ("rejected", True)
    assert take_backup(settings, settings.home / "backup.zip")[1] == [first.file_name]


def test_a_backup_is_private_and_replaces_nothing(original, backup):
    content = backup.read_bytes()
    with pytest.raises(UsageError, match="already exists"):
        take_backup(original, backup)
    assert (backup.stat().st_mode & 0o777, backup.read_bytes()) == (0o600, content)


def test_a_failed_backup_leaves_no_file(settings, tmp_path, monkeypatch):
    monkeypatch.setattr(dump, "OPTIONS", ("--schema=absent",))
    with pytest.raises(ShadowsettleError, match="No backup was made"):
        take_backup(settings, tmp_path / "backup.zip")
    assert not list(tmp_path.iterdir())


def test_a_file_that_arrives_during_a_backup_is_wholly_left_out(server_url, settings, tmp_path, monkeypatch):
    script = dump.script

    def after_an_arrival(*arguments):
        (tmp_path / "late.zip").write_bytes(b"PK\x03\x04")
        receive(settings, [tmp_path / "late.zip"])
        return script(*arguments)

    monkeypatch.setattr(dump, "script", after_an_arrival)
    take_backup(settings, tmp_path / "backup.zip")
    with fresh_settings(server_url, tmp_path / "home") as target:
        restore_backup(target, tmp_path / "backup.zip")
        assert not ask(target, "select from ops.files")
        assert not any(contents(target.home).values())


def test_settings_and_layouts_reach_an_embedded_home_without_passwords(settings, tmp_path):
    (settings.home / "layouts").mkdir()
    (settings.home / "layouts" / "own.yaml").write_text("# mine")
    (settings.home / "shadowsettle.toml").write_text(
        f'database_url = "{settings.database_url}"\nbroker_url = "redis://:secret@broker/0"\n'
        'inbox = "/srv/incoming"\ntolerance = 0.05\ndispute_days = 20\nis_interest_due_on_last_day = false\n'
    )
    take_backup(Settings(home=settings.home), tmp_path / "backup.zip")
    home = tmp_path / "home"
    home.mkdir()
    (home / "shadowsettle.toml").write_text("dispute_days = 10")
    try:
        assert restore_backup(Settings(home=home), tmp_path / "backup.zip")[1] == ["dispute_days = 20"]
        new = Settings(home=home)
        assert take_backup(new, tmp_path / "again.zip")[0].file_count == 0
    finally:
        embedded.stop(Settings(home=home))
    assert (new.tolerance, new.dispute_days, new.is_interest_due_on_last_day) == (Decimal("0.05"), 10, False)
    assert (new.database_url, new.broker_url, new.inbox) == (None, None, home / "inbox")
    assert (new.layouts_dir / "own.yaml").read_text() == "# mine"


def test_an_older_backup_is_migrated(backup, settings, tmp_path, monkeypatch):
    later = shutil.copytree(migrations.FOLDER / "sql", tmp_path / "sql")
    (later / "9000_count.sql").write_text("alter table ops.files add note text default 'migrated';")
    monkeypatch.setattr(migrations.migrate, "__defaults__", (later,))
    restore_backup(settings, backup)
    assert ask(settings, "select distinct note from ops.files") == [("migrated",)]


def test_a_home_or_database_in_use_is_refused(original, backup, settings):
    before = tables(original)
    with pytest.raises(ShadowsettleError, match="The home is not empty"):
        restore_backup(original, backup)
    with pytest.raises(ShadowsettleError, match="The database is not empty"):
        restore_backup(Settings(home=settings.home, database_url=original.database_url), backup)
    with pytest.raises(ShadowsettleError, match="The database is not empty"):
        register_again(original, original.archive)
    assert tables(original) == before
    assert_untouched(settings)


def test_a_cut_or_damaged_backup_is_refused(backup, settings, tmp_path):
    content = backup.read_bytes()
    for damaged in (b"", content[:-30], content[: len(content) // 2], content[:2000] + bytes(8) + content[2008:]):
        (tmp_path / "damaged.zip").write_bytes(damaged)
        with pytest.raises(ShadowsettleError, match="damaged, cut short or not a backup"):
            restore_backup(settings, tmp_path / "damaged.zip")
    assert_untouched(settings)


@pytest.mark.parametrize(
    ("name", "change", "words"),
    [
        ("manifest.json", lambda old: json.dumps(json.loads(old) | {"format": 2}).encode(), "A later release"),
        ("manifest.json", lambda old: json.dumps(json.loads(old) | {"migration": "9000"}).encode(), "A later release"),
        ("database.sql", lambda old: old + b"select 1 / 0;\n", "nothing was restored"),
        ("postgres/password", lambda _: b"other", "has no place"),
    ],
)
def test_a_backup_that_cannot_be_restored_changes_nothing(backup, settings, tmp_path, name, change, words):
    with pytest.raises(ShadowsettleError, match=words):
        restore_backup(settings, rewritten(backup, tmp_path / "other.zip", name, change))
    assert_untouched(settings)


def test_a_late_refusal_takes_back_the_files_and_the_rows(backup, settings, tmp_path):
    with_layout = rewritten(backup, tmp_path / "other.zip", "layouts/own.yaml", lambda _: b"# theirs")
    (settings.home / "layouts").mkdir()
    (settings.home / "layouts" / "own.yaml").write_text("# mine")
    with pytest.raises(ShadowsettleError, match=r"there are files in .*layouts"):
        restore_backup(settings, with_layout)
    assert (settings.home / "layouts" / "own.yaml").read_text() == "# mine"
    shutil.rmtree(settings.home / "layouts")
    assert_untouched(settings)
