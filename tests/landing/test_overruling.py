"""No file overrules another in silence: going back to a reference file, two copies of a bill, and a late release."""

import os
import pty
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from typer.testing import CliRunner

from databases import fresh_settings
from desk.client import DeskClient
from rules.scenario import MON, TUE, Delivery, Scenario
from shadowsettle.backup.rebuild import register_again
from shadowsettle.cli import app
from shadowsettle.decisions._files import withdraw_file
from shadowsettle.errors import UsageError
from shadowsettle.landing import steps
from shadowsettle.landing._overruling import messages, notices, reference_rows
from shadowsettle.warehouse.database.connection import connect

RATES = "scheme,tariff,charge,timeslot,rate,per,valid_from,valid_to\n"
ENERGY = "ROI_DUOS,DG1,energy,24H,{},kWh,2024-01-01,2024-12-31\n"
DESK_EDIT = "desk_rates_20240301_090000.csv"


def bill(amount, stamp="20240205120000", total=None, number=1):
    return (
        f"1,{number},DSO,SUP,{stamp},{total or amount}\n"
        f"2,{number},1,10000000001,,1S,DG6,20240101,20240131,,,,,,,{amount},,,,,,,{amount},{amount}\n3,1\n"
    )


class Home:
    def __init__(self, settings, folder):
        self.settings, self.folder = settings, folder
        self.environment = {"SHADOWSETTLE_HOME": str(settings.home), "SHADOWSETTLE_DATABASE_URL": settings.database_url}

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)
        return path

    def receive(self, name, text, actor="colleague"):
        return steps.receive(self.settings, [self.write(name, text)], remove=True, actor=actor)[0]

    def land(self):
        steps.land(self.settings, [])

    def command(self, *words):
        return CliRunner().invoke(app, list(map(str, words)), env=self.environment, catch_exceptions=False)

    def refusal(self, file_id):
        with pytest.raises(UsageError, match="Nothing was released") as caught:
            self.command("release", file_id)
        return str(caught.value)

    def ask(self, query, *values):
        with connect(self.settings) as connection:
            rows = connection.execute(query, values or None)
            return [row[0] if len(row) == 1 else row for row in rows] if rows.description else None

    def states(self):
        return self.ask("select state from ops.files order by file_id")

    def reason(self, file_id):
        return self.ask("select reason from ops.files where file_id = %s", file_id)[0]

    def logged(self, file_id):
        return " ".join(self.ask("select message from ops.process_log where file_id = %s", file_id))


@pytest.fixture
def home(settings, tmp_path):
    return Home(settings, tmp_path)


def test_a_folder_undoes_no_change_and_naming_the_file_says_whose_it_undoes(home):
    rates = home.write("mine/rates.csv", RATES + ENERGY.format("0.04"))
    with zipfile.ZipFile(rates.with_name("same.zip"), "w") as container:
        container.write(rates, "zipped.csv")
    steps.receive(home.settings, [rates])
    home.receive(DESK_EDIT, RATES + ENERGY.format("0.05"))
    home.land()
    assert home.command("load", rates.parent).output == "Files: 2 duplicate.\n"

    output = home.command("load", rates.parent, rates).output
    assert home.states()[4:] == ["loaded", "duplicate"]
    for text in (output, home.reason(5), home.logged(5)):
        assert f"It overruled the desk edit {DESK_EDIT} (file 2, from colleague, received 20" in text
        assert "in rates: ROI_DUOS / DG1 / energy / 24H." in text


def test_how_a_file_came_outlasts_the_run_and_the_database(home, server_url, tmp_path_factory):
    rates = home.write("mine/rates.csv", RATES + ENERGY.format("0.04"))
    steps.receive(home.settings, [rates.parent])
    home.receive("rates.csv", RATES + ENERGY.format("0.05"))
    steps.receive(home.settings, [rates.parent])
    home.receive("dropped.csv", rates.read_text())
    output = home.command("load", home.write("empty/.nothing", "").parent).output
    assert "as file 2, which stands. To go back to this one, name the file" in output
    with fresh_settings(server_url, tmp_path_factory.mktemp("again")) as settings:
        again = Home(settings, None)
        register_again(settings, home.settings.archive)
        again.land()
        assert again.states() == home.states() == ["loaded", "loaded", "duplicate", "loaded"]
        assert again.reason(4) == home.reason(4)


def test_only_rows_in_force_that_say_something_else_are_overruled(home):
    sites = "mprn,jurisdiction,supplier_unit,status,metering,duos_tariff,valid_from,valid_to\n"
    site = sites + "10000000001,ROI,SU_1,active,period,DG1,2024-01-01,{}\n"
    standing = "ROI_DUOS,DG1,standing,,{},day,2024-01-01,\n"
    rates = RATES + ENERGY.format("0.04") + standing.format(1)
    changes = {
        "rates": rates,
        "site": site.format(""),
        "another_tariff": RATES + ENERGY.format("0.05").replace("DG1", "DG2"),
        "another_year": RATES + ENERGY.format("0.05").replace("2024", "2025"),
        "since_replaced": RATES + standing.format(2),
        "standing": RATES + standing.format(3).replace("DG1", "dg1"),
        "the_same_rate": RATES + "ROI_DUOS,DG1,energy,24H,0.0400,kWh,2024-03-01,2024-03-31\n",
        "set_aside": RATES + ENERGY.format("0.06") + ENERGY.format("0.07"),
        "one_day": RATES + "ROI_DUOS,DG1,energy,24H,0.05,kWh,2024-12-31,\n",
        "site_left": site.format("2024-06-30"),
    }
    ids = {name: home.receive(f"{name}.csv", text) for name, text in changes.items()}
    back = [home.receive("back.csv", text) for text in (rates, site.format(""))]
    home.land()
    assert set(home.states()) == {"loaded"}
    overruled = [[name for name in ids if f"overruled {name}.csv" in home.reason(each)] for each in back]
    assert overruled == [["standing", "one_day"], ["site_left"]]
    assert home.ask("select file_id from ops.files where reason like '%overruled%' order by 1") == back


def test_every_table_of_reference_rows_or_messages_can_be_compared(home):
    query = """
        select table_name from information_schema.columns
        where table_schema = 'raw' and column_name in ('withdrawn', 'coefficients')
    """
    assert set(home.ask(query)) == reference_rows.TABLES.keys()
    with connect(home.settings) as connection:
        assert not any(reference_rows.clashes(connection, 2, table, range(2)) for table in reference_rows.TABLES)
        assert not any(messages.clashes(connection, 2, table, 1) for table in messages.TABLES)


def test_withdrawn_bytes_load_anew_only_when_they_are_sent(home):
    path = home.write("mine/bill.csv", bill("6.20"))
    steps.land(home.settings, [path])
    withdraw_file(home.settings, "analyst", 1)
    output = home.command("load", path.parent).output
    assert "which was withdrawn" in output
    assert "shadowsettle withdraw 1 --undo" in output
    assert "the same bytes were withdrawn as bill.csv (file 1," in home.command("load", path).output
    steps.land(home.settings, [path])
    assert home.states() == ["withdrawn", "duplicate", "loaded", "duplicate"]


def test_a_bill_says_which_copy_it_replaced_or_lost_to(home):
    steps.land(home.settings, [home.write("first.csv", bill("1.00")), home.write("other.csv", bill("1.00", number=2))])
    output = home.command("load", home.write("older.csv", bill("2.00", "20240204120000"))).output
    assert "older.csv: Its invoice 1 lost to the copy in first.csv (file 1," in output
    assert "this file's is 2024-02-04 12:00:00 UTC, and that file's is 2024-02-05 12:00:00 UTC." in home.reason(3)

    output = home.command("load", home.write("tied.csv", bill("3.00"))).output
    assert "tied.csv: Its invoice 1 replaced the copy in first.csv (file 1," in output
    assert "lost to the copy in tied.csv (file 4," in home.logged(1)
    pages = {file_id: DeskClient(home.settings).text(f"/files/{file_id}") for file_id in (1, 2, 3, 4)}
    assert [file_id for file_id, text in pages.items() if "is replaced by the copy in tied.csv" in text] == [1, 3]


def test_a_run_that_was_cut_short_before_its_notices_gives_them_once_in_the_next(home, monkeypatch):
    home.receive("a.csv", bill("1.00"))
    home.receive("b.csv", bill("2.00"))
    with monkeypatch.context() as patch:
        patch.setattr(notices, "note_loaded_files", lambda _: sys.exit())
        with pytest.raises(SystemExit):
            home.land()
    for _ in range(2):
        steps.gate(home.settings)
    assert (home.reason(1).count("lost to"), home.reason(2).count("replaced")) == (1, 1)


@pytest.fixture
def corrected(home):
    """File 1 is held, and file 2 is its correction, whose stamp is earlier."""
    home.receive("held.csv", bill("62.00", "20240206120000", total="6.20"))
    home.receive("corrected.csv", bill("6.20"))
    home.land()
    return home


def test_a_script_must_say_yes_to_replace_a_later_copy(corrected):
    refused = corrected.refusal(1)
    assert corrected.states() == ["held", "loaded"]
    assert "replaces the copy in corrected.csv (file 2," in refused
    assert "shadowsettle release 1 --yes" in refused
    output = corrected.command("release", 1, "--yes").output
    assert corrected.states() == ["loaded", "loaded"]
    for text in (output, corrected.reason(1), corrected.logged(1)):
        assert "replaced the copy in corrected.csv (file 2," in text


def test_a_terminal_is_asked(corrected):
    for answer, status, state in ((b"\n", 1, "held"), (b"y\n", 0, "loaded")):
        keyboard, terminal = pty.openpty()
        os.write(keyboard, answer)
        words = [Path(sys.executable).with_name("shadowsettle"), "release", "1"]
        environment = os.environ | corrected.environment
        done = subprocess.run(words, stdin=terminal, env=environment, capture_output=True, text=True, check=False)
        os.close(keyboard)
        os.close(terminal)
        assert done.stderr.index("corrected.csv") < done.stderr.index("Release it anyway?")
        assert (done.returncode, corrected.states()[0]) == (status, state)


def test_the_desk_asks_and_asks_again_about_a_copy_that_came_meanwhile(corrected):
    desk = DeskClient(corrected.settings)
    page = desk.post("/files/1/release")
    assert (page.status_code, 'name="may_overrule" value="2"' in page.text) == (409, True)
    corrected.receive("third.csv", bill("6.30"))
    corrected.land()
    assert "replaces the copy in third.csv" in desk.post("/files/1/release", may_overrule=2).text
    assert (corrected.states()[0], desk.settles_asked) == ("held", [])
    desk.post("/files/1/release", may_overrule=3)
    assert (corrected.states()[0], desk.settles_asked) == ("loaded", [True])


def test_a_release_asks_only_about_what_came_after_its_bytes_first_did(home):
    held = bill("62.00", total="6.20")
    for text in (held, bill("6.20"), held, bill("1.00", number=2), bill("2.00", total="9.00", number=2)):
        home.receive("bill.csv", text)
    home.land()
    assert "(file 2," in home.refusal(3)  # Received again, it would win the tie with its correction.
    assert "lost to the copy in bill.csv (file 2," in home.command("release", 1).output
    assert "replaced the copy in bill.csv (file 4," in home.command("release", 5).output
    assert home.states() == ["loaded", "loaded", "held", "loaded", "loaded"]


def test_held_messages_and_reference_rows_are_asked_about_too(home):
    delivery = Delivery()
    s = Scenario(1, (delivery, delivery))
    s.intervals(MON, 62, stamp="2023-12-02T06:00:00")
    s.intervals(TUE, 62, stamp="2023-12-02T06:00:00")
    s.intervals(MON, 6, stamp="2023-12-01T06:00:00")
    s.intervals(TUE, 6, stamp="2023-12-03T06:00:00")
    for name, text in delivery.texts.items():
        home.receive(name, text)
    for rate in ("0.4", "0.04", "0.4"):
        home.receive("rates.csv", RATES + ENERGY.format(rate))
    home.land()
    home.ask("update ops.files set state = 'held' where file_id in (1, 2, 5, 7)")
    assert "may replace what s1_3.xml (file 3," in home.refusal(1)
    assert f"{s.mprn} / {MON} / 50" in home.refusal(1)
    assert "It overrules rates.csv (file 6," in home.refusal(7)
    assert [home.command("release", file_id).exit_code for file_id in (2, 5)] == [0, 0]
