"""One story through the command line, in three builds: live, a snapshot, and live again.

A bill for Monday is for 96 kWh at 0.10. The first message says 4 kW all day (96 kWh), and its correction, stamped
on the 20th, says 5 kW (120 kWh). The correction and two decisions arrive just before the snapshot is built.
"""

import csv
import io
from types import SimpleNamespace

import pytest

from rules.scenario import LONG_AGO, MON, THU, Delivery, Scenario
from shadowsettle.warehouse.database.connection import connect
from test_cli import call

AS_OF = ("--as-of", "2023-11-15")
SNAPSHOT = "snapshot_as_of_20231115"
REGISTRATION = """<ieXMLDocument>
<MessageHeader MessageTypeCode="{kind}" MarketTimestamp="{stamp}T05:00:00.000Z" RecipientID="S90"/>
<MIM{kind}_Title MPRN="10000000777" EffectiveFromDate="{day}" SupplierUnitID="SU_400901" DUOS_Group="DG1"
    DLF_Code="LV" MaximumImportCapacity="12" MeterConfigurationCode="MCC01" MeterPointStatusCode="E"/>
</ieXMLDocument>"""


def succeed(settings, *words):
    done = call(settings, *words)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def query(settings, text):
    with connect(settings) as connection:
        return connection.execute(text).fetchall()


def energy(text):
    [line] = [row for row in csv.DictReader(io.StringIO(text)) if row["charge"] == "energy"]
    return line


@pytest.fixture(scope="module")
def story(module_settings, tmp_path_factory):
    settings, folder = module_settings, tmp_path_factory.mktemp("story")
    first, second = Delivery(), Delivery()
    s = Scenario(1, (first, second))
    s.row("recipients", recipient_id="S90", participant="PT_400900", jurisdiction="ROI")
    s.row("supplier_units", supplier_unit="SU_400901", participant="PT_400900", jurisdiction="ROI")
    s.site()
    s.rate("vat", "0.10", "fraction", tariff="", valid_from=LONG_AGO)
    s.rate("energy", "0.10", "kWh")
    s.intervals(MON, 4, stamp="2023-11-15T23:59:59")
    s.intervals(THU, 4, serial="999")
    s.bill(s.record(MON, MON, energy={"24H": (96, "9.60")}))
    s.file("xml", [REGISTRATION.format(kind="105", day="2023-11-01", stamp="2023-11-02")])
    s.later()
    s.file("xml", [REGISTRATION.format(kind="105L", day="2023-11-10", stamp="2023-11-16")])
    correction = s.intervals(MON, 5, stamp="2023-11-20T06:00:00")
    s.intervals(THU, 5, stamp="2023-11-20T06:00:00")

    succeed(settings, "run", *first.write(folder / "first"))
    succeed(settings, "ignore", s.mprn, "--exception", "unknown_meter", "--note", "A test meter")
    succeed(settings, "override-usage-factor", s.mprn, "24h", "3650.5", "--from", MON)
    summary = succeed(settings, "run", *second.write(folder / "second"), *AS_OF)
    live_beside = succeed(settings, "export", "invoice_variances")
    diff = succeed(settings, "diff", *AS_OF, "--csv")
    return SimpleNamespace(**locals())


def test_a_snapshot_leaves_out_later_messages_and_is_reused(story):
    assert SNAPSHOT in story.summary
    assert energy(succeed(story.settings, "export", "invoice_variances", *AS_OF))["shadow_amount"] == "9.60"
    assert query(story.settings, "select marts_schema, since_build_id from ops.builds order by build_id") == [
        ("marts", 0),
        (SNAPSHOT, 0),
        ("marts", 1),
    ]
    assert query(story.settings, "select nspname from pg_namespace where nspname like 'snapshot%'") == [(SNAPSHOT,)]


def test_a_snapshot_neither_changes_the_live_marts_nor_hides_a_file_from_them(story):
    assert energy(story.live_beside)["shadow_amount"] == "9.60"
    assert energy(succeed(story.settings, "export", "invoice_variances"))["shadow_amount"] == "12.00"  # 120 x 0.10


def test_a_snapshot_does_not_know_of_a_loss_that_was_stamped_later(story):
    last_day = "select valid_to::text from {}.meter_points where mprn = '10000000777'"
    assert query(story.settings, last_day.format(SNAPSHOT)) == [(None,)]
    assert query(story.settings, last_day.format("marts")) == [("2023-11-09",)]


def test_explain_reads_the_snapshot(story):
    working = succeed(story.settings, "explain", story.s.invoice(), "2", *AS_OF)
    assert "9.60" in working
    assert "12.00" not in working


def test_diff_names_the_file_for_the_lines_period_alone(story):
    line = energy(story.diff)
    assert (line["old_shadow_amount"], line["new_shadow_amount"]) == ("9.60", "12.00")
    assert (line["old_cause"], line["new_variance"]) == ("match", "-2.40")
    assert line["file_names"] == story.correction
    assert "2 lines changed." in succeed(story.settings, "diff", *AS_OF)  # the energy, and its VAT


def test_decisions_reach_the_live_marts_and_the_log(story):
    assert query(story.settings, "select is_ignored, note from marts.message_exceptions") == [(True, "A test meter")]
    assert query(story.settings, "select timeslot, usage_factor::float from marts.usage_factors") == [("24H", 3650.5)]
    logged = query(story.settings, "select state from ops.process_log where step = 'decide' order by log_id")
    assert logged == [("ignored",), ("overridden",)]
    assert "already ignored" in succeed(story.settings, "ignore", story.s.mprn)


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("ignore 10000000001 --type 300", "No exception"),
        ("override-usage-factor 10000000001 24X 1 --from 2023-11-06", "not a timeslot"),
        ("override-usage-factor 10000000001 24H NaN --from 2023-11-06", "zero or more"),
        ("override-usage-factor 10000000009 24H 1 --from 2023-11-06", "in no row"),
        ("snapshots drop marts", "no snapshot"),
        ("release 1", "Only a held file"),
        ("diff", "same moment"),
    ],
)
def test_wrong_usage_is_refused(story, words, complaint):
    done = call(story.settings, *words.split())
    assert (done.returncode, complaint in done.stderr) == (2, True), done.stderr


def test_a_snapshot_keeps_what_it_showed_until_it_is_dropped(story):
    settings, count_files = story.settings, f"select count(*) from {SNAPSHOT}.files"
    before = query(settings, count_files)
    assert "current" in succeed(settings, "snapshots", "list")
    (story.folder / "notes.txt").write_text("no known kind of file")
    assert call(settings, "load", story.folder / "notes.txt").returncode == 1
    assert "1 rejected" in call(settings, "retry", str(before[0][0] + 1)).stdout
    assert query(settings, count_files) == before
    assert "out of date" in succeed(settings, "snapshots", "list")

    with connect(settings) as connection:
        connection.execute(f"create view public.mine as table {SNAPSHOT}.invoices")
        assert "mine" in call(settings, "snapshots", "drop", SNAPSHOT).stderr
        connection.execute("drop view public.mine")
    succeed(settings, "snapshots", "drop", SNAPSHOT)
    assert "no snapshots" in succeed(settings, "snapshots", "list")


def test_a_withdrawn_file_is_still_known_before_its_withdrawal(story):
    settings = story.settings
    [(file_id, before)] = query(
        settings, f"select file_id, now() from ops.files where file_name = '{story.correction}'"
    )
    assert "is withdrawn" in succeed(settings, "withdraw", str(file_id), "--note", "Meant for another site")
    assert query(settings, f"select energy::float from marts.interval_days where read_date = '{MON}'") == [(120,)]
    succeed(settings, "run")
    assert query(settings, f"select energy::float from marts.interval_days where read_date = '{MON}'") == [(96,)]
    line = energy(succeed(settings, "diff", "--known-at", before.isoformat(), "--csv"))
    assert (line["old_shadow_amount"], line["new_shadow_amount"]) == ("12.00", "9.60")
    assert line["file_names"] == story.correction
