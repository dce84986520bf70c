"""Withdrawing and dismissing files. tests/rules/test_sequences.py shows what a withdrawal does to the marts."""

import pytest

from databases import fresh_settings
from desk.client import DeskClient
from shadowsettle.backup.restore import restore_backup
from shadowsettle.backup.take import take_backup
from shadowsettle.decisions._files import dismiss_file, withdraw_file
from shadowsettle.errors import UsageError
from shadowsettle.landing.steps import land, receive, release
from shadowsettle.warehouse.database.connection import connect
from test_first_steps import UNITS, bill, status, write

RIGHT, MISCOUNTED = bill("4.00", (1, "DG1", "4.00")), bill("9.99", (1, "DG1", "4.00"))


def ask(settings, query):
    with connect(settings) as connection:
        return connection.execute(query).fetchall()


def states(settings):
    return [state for (state,) in ask(settings, "select state from ops.files order by file_id")]


def asking_for_attention(settings):
    """The files that the desk's overview names, which must be those that `status` names."""
    listed = DeskClient(settings).page("/").xpath("//td/a[contains(@href, '/files/')]/@href")
    file_ids = sorted(int(link.rpartition("/")[2]) for link in listed)
    text = status(settings)
    assert [n for n in range(1, 10) if f"shadowsettle dismiss {n}" in text] == file_ids
    return file_ids


def test_the_desk_withdraws_a_file_and_undoes_that_with_who_and_why(settings, tmp_path):
    land(settings, write(tmp_path, a=RIGHT))
    desk = DeskClient(settings)
    assert "Withdraw" in desk.text("/files/1")
    assert "Withdraw" not in DeskClient(settings, can_edit=False).text("/files/1")
    assert DeskClient(settings, can_edit=False).post("/files/1/withdraw").status_code == 403

    desk.post("/files/1/withdraw", note="Sent <b>in error")
    assert "Sent <b>in error" in desk.text("/files/1")
    assert states(settings) == ["withdrawn"]
    assert desk.post("/files/1/withdraw").status_code == 400
    desk.post("/files/1/withdraw", undo="true")
    assert (states(settings), len(desk.settles_asked)) == (["loaded"], 2)
    decided = (
        "select decided_by, note, is_withdrawn from ops.decisions natural join ops.file_withdrawals order by decided_at"
    )
    assert ask(settings, decided) == [("analyst", "Sent <b>in error", True), ("analyst", None, False)]


@pytest.mark.parametrize(
    ("file_id", "undo", "complaint"),
    [
        (1, True, "no withdrawal to undo"),
        (2, False, "count as file 1"),
        (3, False, "dismiss it"),
        (9, False, "no file 9"),
    ],
)
def test_only_a_loaded_file_is_withdrawn(settings, tmp_path, file_id, undo, complaint):
    land(settings, write(tmp_path, a=RIGHT, b=RIGHT, c="not,a,table\n"))
    with pytest.raises(UsageError, match=complaint):
        withdraw_file(settings, "analyst", file_id, undo=undo)
    assert states(settings) == ["loaded", "duplicate", "rejected"]


def test_withdrawn_bytes_load_again_when_named_and_never_count_twice(settings, tmp_path):
    paths = write(tmp_path, a=RIGHT)
    land(settings, paths)
    withdraw_file(settings, "analyst", 1)
    land(settings, paths)
    with pytest.raises(UsageError, match="counts as file 2"):
        withdraw_file(settings, "analyst", 1, undo=True)
    withdraw_file(settings, "analyst", 2)
    withdraw_file(settings, "analyst", 1, undo=True)
    with pytest.raises(UsageError, match="counts as file 1"):
        withdraw_file(settings, "analyst", 2, undo=True)
    land(settings, paths)
    assert states(settings) == ["loaded", "withdrawn", "duplicate"]


def test_a_dismissed_file_asks_for_nothing_until_that_is_undone(settings, tmp_path):
    land(settings, write(tmp_path, a=MISCOUNTED, b="not,a,table\n", c=UNITS.format("ROI")))
    desk = DeskClient(settings)
    desk.post("/files/1/dismiss")
    assert asking_for_attention(settings) == [2]
    assert "Undo the dismissal" in desk.text("/files/1")
    desk.post("/files/1/dismiss", undo="true")
    assert asking_for_attention(settings) == [1, 2]
    with pytest.raises(UsageError, match="Only a held or rejected"):
        dismiss_file(settings, "analyst", 3)


def test_only_its_corrected_copy_ends_a_files_call_for_attention(settings, tmp_path):
    land(settings, write(tmp_path, a=MISCOUNTED, b="not,a,table\n"))
    another_invoice = RIGHT.replace("1,7,", "1,8,").replace("2,7,", "2,8,")
    land(settings, write(tmp_path, a=another_invoice, b=UNITS.format("ROI")))
    assert asking_for_attention(settings) == [1]
    [corrected] = land(settings, write(tmp_path, renamed=RIGHT))
    assert asking_for_attention(settings) == []
    withdraw_file(settings, "analyst", corrected)
    assert asking_for_attention(settings) == [1]


def test_a_backup_keeps_withdrawals_and_dismissals(settings, server_url, tmp_path):
    land(settings, write(tmp_path, a=RIGHT, b="not,a,table\n"))
    withdraw_file(settings, "analyst", 1, note="A test bill")
    dismiss_file(settings, "analyst", 2)
    take_backup(settings, tmp_path / "backup.zip")
    with fresh_settings(server_url, tmp_path / "restored") as restored:
        restore_backup(restored, tmp_path / "backup.zip")
        assert states(restored) == ["withdrawn", "rejected"]
        assert ask(restored, "select note from ops.decisions natural join ops.file_withdrawals") == [("A test bill",)]
        assert asking_for_attention(restored) == []


def test_running_a_folder_again_undoes_no_dismissal_correction_or_withdrawal(settings, tmp_path):
    write(tmp_path, a=MISCOUNTED, b="not,a,table\n", c=RIGHT, d=UNITS.format("ROI"))
    land(settings, [tmp_path])
    dismiss_file(settings, "analyst", 2)
    withdraw_file(settings, "analyst", 4)
    land(settings, [tmp_path])
    assert states(settings)[4:] == ["held", "rejected", "duplicate", "duplicate"]
    assert asking_for_attention(settings) == []


def test_neither_an_older_copy_nor_a_namesake_that_came_with_it_corrects_a_file(settings, tmp_path):
    (tmp_path / "january").mkdir()
    (tmp_path / "march").mkdir()
    write(tmp_path / "january", c="not,a,table\n")
    write(tmp_path / "march", a=MISCOUNTED.replace("20231205", "20231206"), b=RIGHT, c=UNITS.format("ROI"))
    land(settings, [tmp_path])
    assert asking_for_attention(settings) == [1, 3]
    land(settings, [tmp_path / "march" / "a.csv"])
    release(settings, 1, "analyst")
    land(settings, [tmp_path / "march"])
    assert asking_for_attention(settings) == [3]


def test_a_file_that_was_held_for_its_stamp_is_not_let_in_by_coming_again_later(settings, tmp_path):
    paths = write(tmp_path, a=RIGHT)
    receive(settings, paths)
    with connect(settings) as connection:
        connection.execute("update ops.files set received_at = '2023-12-01'")
    land(settings, [])
    land(settings, [tmp_path])
    assert states(settings) == ["held", "held"]
