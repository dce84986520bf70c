import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from databases import fresh_settings
from shadowsettle.backup.rebuild import register_again
from shadowsettle.errors import ShadowsettleError
from shadowsettle.landing import receipts
from shadowsettle.landing.steps import receive
from shadowsettle.warehouse.database.connection import connect

FIRST_FORMAT = (
    '{"format":1,"file_id":7,"file_name":"a.csv","sha256":"","size_bytes":0,'
    '"received_at":"2023-11-06T09:00:00.000001Z","received_by":"analyst","fault":"a.csv: unreadable."}\n'
)


@pytest.fixture
def send(tmp_path):
    def send(settings, *names):
        for name in names:
            (tmp_path / name).write_text(name)
        return receive(settings, [tmp_path / name for name in names])

    return send


def recorded(settings):
    return [(receipt.file_id, receipt.file_name) for receipt in receipts.read(settings.archive)]


def test_a_receipt_says_that_a_scan_found_its_file_and_is_otherwise_as_it_was(settings, send, tmp_path):
    send(settings, "a")
    receive(settings, [tmp_path])
    named, scanned = map(json.loads, (settings.archive / receipts.FILE_NAME).read_text().splitlines())
    assert named.keys() == json.loads(FIRST_FORMAT).keys() - {"fault"}
    assert (scanned["format"], scanned["is_found_by_scan"]) == (1, True)


def test_receivers_at_once_leave_one_receipt_a_file_in_order(settings, send):
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda number: send(settings, f"{number}a", f"{number}\né"), range(6)))
    with connect(settings) as connection:
        assert (
            recorded(settings) == connection.execute("select file_id, file_name from ops.files order by 1").fetchall()
        )
    assert len(recorded(settings)) == 12


@pytest.mark.parametrize("kept_lines", [0, 1])
def test_a_torn_line_is_passed_over_and_then_written_again(settings, send, kept_lines):
    send(settings, "a", "b")
    path = settings.archive / receipts.FILE_NAME
    lines = path.read_bytes().splitlines(keepends=True)
    path.write_bytes(b"".join(lines[:kept_lines]) + lines[kept_lines][:40])
    assert len(recorded(settings)) == kept_lines
    send(settings, "c")
    assert recorded(settings) == [(1, "a"), (2, "b"), (3, "c")]


def test_an_archive_that_went_on_with_a_new_database_keeps_both_histories(server_url, settings, send):
    send(settings, "b", "c")
    with fresh_settings(server_url, settings.home) as second:
        send(second, "a")
    with fresh_settings(server_url, settings.home) as third:
        register_again(third, third.archive)
        assert send(third, "d") == [4]
    assert recorded(settings) == [(1, "b"), (2, "c"), (1, "a"), (4, "d")]


def test_the_first_format_is_read(tmp_path):
    (tmp_path / receipts.FILE_NAME).write_text(FIRST_FORMAT)
    [receipt] = receipts.read(tmp_path)
    assert (receipt.file_id, receipt.received_at.microsecond, receipt.fault) == (7, 1, "a.csv: unreadable.")


@pytest.mark.parametrize(("line", "words"), [("{", "is damaged"), (json.dumps({"format": 2}), "Upgrade")])
def test_a_line_that_cannot_be_read_is_named(tmp_path, line, words):
    (tmp_path / receipts.FILE_NAME).write_text(f"{FIRST_FORMAT}{line}\n{FIRST_FORMAT}")
    with pytest.raises(ShadowsettleError, match=f"line 2: .*{words}"):
        list(receipts.read(tmp_path))
