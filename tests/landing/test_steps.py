import gzip
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest

from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.landing import steps, workers
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.database.copy import RawWriter, RefusedRowError


def bill(number, total="10.00"):
    return (
        f"1,{number},DSO,SUP,20240205120000,{total}\n"
        f"2,{number},1,10000000001,,1S,DG6,20240101,20240131,,,,,,,10.00,,,,,,,10.00,11.35\n"
        "3,1\n"
    )


def units(participant):
    return f"supplier_unit,participant,jurisdiction\nSU_1,{participant},ROI\n"


@pytest.fixture
def given(tmp_path):
    def write(**files):
        for name, content in files.items():
            (tmp_path / f"{name}.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return [tmp_path / f"{name}.csv" for name in files]

    return write


@pytest.fixture
def ask(settings):
    with connect(settings) as connection:
        yield lambda query: [row[0] if len(row) == 1 else row for row in connection.execute(query)]


STATES = "select state from ops.files order by file_id"


def test_each_file_ends_in_its_own_state_in_name_order(settings, given, ask):
    cut_short = bill(3)[:60]
    paths = given(e="hello\n", d=cut_short, c=bill(2, "10.01"), b=bill(1), a=bill(1))
    assert steps.land(settings, paths) == [1, 2, 3, 4, 5]
    assert ask(STATES) == ["loaded", "duplicate", "held", "rejected", "rejected"]
    assert ask("select file_id from raw.duos_invoices order by 1") == [1, 3]
    assert ask("select state from ops.process_log where state <> 'pending' order by file_id") == ask(STATES)
    assert (settings.error_queue / "4_d.csv").read_text() == cut_short
    assert (settings.error_queue / "4_d.csv.error.txt").read_text().startswith("d.csv, line 2")
    assert all(path.exists() for path in paths)


@pytest.mark.parametrize("together", [True, False])
def test_a_reference_file_sent_again_reverts_only_after_another_of_its_kind(settings, given, ask, together):
    paths = given(a=units("P"), b=bill(1), c=units("P"), d=units("Q"), e=units("P"), f=units("P"))
    for batch in [paths] if together else [paths[:3], paths[3:]]:
        steps.land(settings, batch)
    assert ask(STATES) == ["loaded", "loaded", "duplicate", "loaded", "loaded", "duplicate"]


def test_the_same_bytes_under_another_profile_name_are_no_duplicate(settings, given, ask):
    ends = ",".join(f"{end // 60:02}:{end % 60:02}" for end in range(30, 1441, 30))
    content = f"Date,{ends}\n01/02/2023{',1' * 48}\n"
    steps.land(settings, given(LP1_a=content, LP1_b=content, LP3=content, NI_LP1=content))
    assert ask(STATES) == ["loaded", "duplicate", "loaded", "loaded"]
    profiles = ask("select jurisdiction, load_profile from raw.load_profiles order by file_id")
    assert profiles == [("ROI", "1"), ("ROI", "3"), ("NI", "1")]


def test_every_file_of_the_net_demand_case_loads(settings, shared, ask):
    steps.land(settings, (shared / "cases/net-demand/step1").iterdir())
    assert ask("select distinct state, reason from ops.files") == [("loaded", None)]


def test_a_held_file_is_judged_again_and_only_one_copy_can_be_released(settings, given, ask):
    steps.land(settings, given(a=bill(1, "9.00"), b=bill(1, "9.00")))
    assert ask(STATES) == ["held", "held"]
    assert [steps.release(settings, file_id, "analyst") for file_id in (2, 1)] == ["loaded", "duplicate"]
    assert ask("select file_id from ops.files where counts_from > read_at") == [2]
    with pytest.raises(UsageError, match="Only a held file"):
        steps.release(settings, 2, "analyst")


def test_a_repeat_of_a_rejected_file_is_not_left_pending(settings, given, ask):
    steps.load(settings, steps.receive(settings, given(a="hello\n", b="hello\n")))
    assert steps.gate(settings) == [2]
    assert ask(STATES) == ["rejected", "rejected"]


def test_a_retry_registers_the_archived_bytes_anew(settings, given, ask):
    [path] = given(a="hello\n")
    steps.land(settings, [path])
    path.unlink()
    assert steps.retry(settings, 1, "analyst") == 2
    assert steps.land(settings, []) == [2]
    assert ask("select state, count(*) from ops.files group by state, sha256, reason") == [("rejected", 2)]


def test_members_of_containers_are_files_and_a_broken_container_is_rejected(settings, tmp_path, ask):
    with zipfile.ZipFile(tmp_path / "bills.zip", "w", zipfile.ZIP_DEFLATED) as container:
        container.writestr("january/b.csv", bill(2))
        container.writestr("a.csv", bill(1))
    (tmp_path / "deeper").mkdir()
    (tmp_path / "deeper/c.csv.gz").write_bytes(gzip.compress(bill(3).encode()))
    (tmp_path / "d.zip").write_bytes((tmp_path / "bills.zip").read_bytes()[:90])
    (tmp_path / "e.gz").write_bytes(gzip.compress(bill(4).encode())[:-12])
    steps.receive(settings, [tmp_path])
    assert ask("select file_name from ops.files order by file_id") == ["a.csv", "b.csv", "c.csv", "d.zip", "e.gz"]
    assert ask(STATES) == ["pending"] * 3 + ["rejected"] * 2


def test_a_missing_path_receives_nothing(settings, given, tmp_path, ask):
    with pytest.raises(UsageError, match=r"absent\.csv"):
        steps.land(settings, [*given(a=bill(1)), tmp_path / "absent.csv"])
    assert ask(STATES) == []


def test_steps_run_twice_at_once_take_each_file_once(settings, given, ask):
    paths = given(**{f"bill{number}": bill(number) for number in range(20)})
    with ThreadPoolExecutor(2) as pool:
        file_ids = max(pool.map(lambda _: steps.receive(settings, paths, remove=True), range(2)))
        assert steps.pending_batches(settings) == [file_ids]
        list(pool.map(lambda _: steps.load(settings, file_ids), range(2)))
        assert sorted(pool.map(lambda _: steps.gate(settings), range(2))) == [[], file_ids]
    assert ask("select count(*) from raw.duos_records") == [20]
    assert not any(path.exists() for path in paths)


def test_worker_processes_load_every_file(settings, given, ask, monkeypatch):
    monkeypatch.setattr(workers, "WORTH_A_PROCESS", 1)
    monkeypatch.setattr(workers, "CHUNK_COST", 1)
    settings.workers = 2
    steps.land(settings, given(**{f"bill{number}": bill(number) for number in range(6)}))
    assert ask(STATES) == ["loaded"] * 6


def test_a_fault_of_the_warehouse_leaves_the_file_for_the_next_run(settings, given, ask):
    with connect(settings) as connection:
        connection.execute("alter table raw.duos_records rename to away")
        with pytest.raises(ShadowsettleError, match=r"stay pending.*\na\.csv"):
            steps.land(settings, given(a=bill(1), b=units("P")))
        assert ask(STATES) == ["pending", "loaded"]
        assert ask("select count(*) from raw.duos_invoices") == [0]
        connection.execute("alter table raw.away rename to duos_records")
    assert steps.land(settings, []) == [1]
    assert ask(STATES) == ["loaded", "loaded"]


def test_a_value_that_postgres_refuses_rejects_the_file(settings, given, ask):
    with connect(settings) as connection:
        connection.execute("alter table raw.duos_records alter net_amount type numeric(3, 2)")
    steps.land(settings, given(a=bill(1)))
    [(state, reason)] = ask("select state, reason from ops.files")
    assert state == "rejected"
    assert reason.startswith("a.csv, line 2: a value cannot be stored (numeric field overflow)")
    assert ask("select count(*) from raw.duos_invoices") == [0]


def test_a_refused_value_costs_the_other_small_files_nothing(settings, given, ask):
    with connect(settings) as connection:
        connection.execute("alter table raw.duos_invoices alter control_total type numeric(4, 2)")
    steps.land(settings, given(a=bill(1), b=bill(2, "100.00"), c=bill(3)))
    assert ask(STATES) == ["loaded", "rejected", "loaded"]
    assert ask("select file_id from raw.duos_records order by 1") == [1, 3]


def test_sound_small_files_share_a_transaction(settings, given, ask):
    steps.load(settings, steps.receive(settings, given(a=bill(1), b=bill(2)[:-4], c=bill(3))))
    assert ask("select array_agg(file_id order by file_id) from raw.duos_records group by xmin::text") == [[1, 3]]


CHANNEL = {
    **{"channel_number": 1, "message_number": 1, "line_number": 5, "interval_minutes": 30, "mprn": "1"},
    **{"serial_number": "1", "register": "50", "unit": "KWT", "watts": "{1}"},
}


def write_channel(writer, **changes):
    row = CHANNEL | changes
    writer.write(1, "interval_channels", list(row), [tuple(row.values())])


def test_new_months_wait_for_no_open_loader_or_reader(settings, ask):
    settings.database_url += "?options=-c%20lock_timeout%3D20s"  # a deadlock fails the test, not hangs it
    with connect(settings) as first, connect(settings) as second, first.transaction(), second.transaction():
        one, other = RawWriter(settings, first), RawWriter(settings, second)
        first.execute("select from raw.interval_channels")
        for writer, month in ((one, 1), (other, 12), (one, 12), (other, 1), (one, 2)):
            write_channel(writer, read_date=date(2024, month, 29))
    query = "select right(tableoid::regclass::text, 7), count(*) from raw.interval_channels group by 1 order by 1"
    assert ask(query) == [("2024_01", 2), ("2024_02", 1), ("2024_12", 2)]


@pytest.mark.parametrize("change", [{"watts": "{3000000000}"}, {"mprn": "1\0"}])
def test_a_refused_row_knows_its_line(settings, change):
    with connect(settings) as connection, pytest.raises(RefusedRowError) as caught:
        write_channel(RawWriter(settings, connection), read_date=date(2024, 1, 1), **change)
    assert caught.value.line_number == 5
