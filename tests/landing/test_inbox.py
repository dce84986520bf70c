import os

import pytest

from shadowsettle.landing.inbox import finished_files
from shadowsettle.settings import Settings


@pytest.fixture
def watched(tmp_path):
    settings = Settings(home=tmp_path, inbox_quiet_seconds=0)
    settings.inbox.mkdir()
    return settings


def test_only_final_names_are_taken(watched):
    for name in ("b.csv", "sub/a.xml", ".c.csv", "d.csv.part", "e.TMP", ".staging/f.csv"):
        (watched.inbox / name).parent.mkdir(exist_ok=True)
        (watched.inbox / name).write_text("x")
    assert [path.name for path in finished_files(watched)] == ["a.xml", "b.csv"]


def test_a_fresh_copy_waits_even_with_an_old_modification_time(watched):
    watched.inbox_quiet_seconds = 3600
    (watched.inbox / "a.csv").write_text("x")
    os.utime(watched.inbox / "a.csv", (0, 0))
    assert finished_files(watched) == []


def test_a_file_waits_for_its_writer_but_not_for_a_reader(watched):
    path = watched.inbox / "a.csv"
    with path.open("w"):
        assert finished_files(watched) == []
    with path.open():
        assert finished_files(watched) == [path]
