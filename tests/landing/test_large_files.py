import gzip

from shadowsettle.landing import inbox, steps
from shadowsettle.readers import limits
from shadowsettle.warehouse.database.connection import connect


def test_files_past_the_limits_are_rejected_and_kept_without_filling_the_disk(settings):
    settings = settings.model_copy(update={"inbox_quiet_seconds": 0})
    settings.inbox.mkdir(parents=True, exist_ok=True)
    packed = gzip.compress(bytes(2**20)) * 200
    (settings.inbox / "a.gz").write_bytes(packed)
    with (settings.inbox / "b.csv").open("wb") as stream:
        stream.truncate(limits.FILE_BYTES + 1)

    steps.receive(settings, inbox.finished_files(settings), remove=True)

    with connect(settings) as connection:
        files = connection.execute("select state, reason from ops.files order by file_id").fetchall()
    [aside] = (settings.inbox / ".too-large").iterdir()
    assert [state for state, _ in files] == ["rejected", "rejected"]
    assert str(aside) in files[1][1]
    assert aside.stat().st_size == limits.FILE_BYTES + 1
    assert (settings.error_queue / "1_a.gz").read_bytes() == packed
    assert sum(path.stat().st_size for path in settings.archive.rglob("*")) < 2**20
    assert inbox.finished_files(settings) == []
    aside.unlink()
