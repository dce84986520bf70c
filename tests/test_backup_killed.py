"""Backups and restores that get a real SIGKILL, or are stopped where they stand while another runs."""

import os
import signal
import subprocess
import sys
import time
import zipfile
from contextlib import contextmanager

import pytest

from shadowsettle.backup._from_archive import register
from shadowsettle.backup.restore import restore_backup
from shadowsettle.backup.take import take_backup
from shadowsettle.errors import ShadowsettleError
from shadowsettle.landing.steps import receive
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

# Runs a command, and stops itself once a function has returned for the Nth time.
STOPPING = """
import os, pkgutil, signal, sys
owner, _, name = sys.argv[1].rpartition(".")
owner, calls = pkgutil.resolve_name(owner), []
function = getattr(owner, name)

def then_stop(*arguments, **options):
    result = function(*arguments, **options)
    calls.append(name)
    if len(calls) == int(sys.argv[2]):
        os.kill(os.getpid(), signal.SIGSTOP)
    return result

setattr(owner, name, then_stop)
from shadowsettle.cli import app
app(sys.argv[3:])
"""
UNPACKING = ("shadowsettle.backup.container._copy", 3)
MOVING = ("shutil.move", 2)
BEFORE_THE_COMMIT = ("os.sync", 1)
AFTER_THE_COMMIT = ("shadowsettle.backup.restore._restore", 1)
BEFORE_THE_BUILD = ("shadowsettle.backup.restore.restore_backup", 1)


@contextmanager
def stopped(settings, point, *words):
    """The command stands at that point for the length of the block, and is then killed."""
    variables = {"SHADOWSETTLE_HOME": str(settings.home), "SHADOWSETTLE_DATABASE_URL": settings.database_url}
    with subprocess.Popen(
        [sys.executable, "-c", STOPPING, *map(str, (*point, *words))], env=os.environ | variables
    ) as process:
        try:
            assert os.WIFSTOPPED(os.waitpid(process.pid, os.WUNTRACED)[1])
            yield
        finally:
            process.kill()
    assert process.returncode == -signal.SIGKILL


def kill(settings, point, *words):
    with stopped(settings, point, *words):
        pass


def hidden(folder):
    return sorted(path.name for path in folder.glob(".*"))


def state(settings):
    with connect(settings) as connection:
        files = connection.execute("select file_id, file_name, sha256 from ops.files order by 1").fetchall()
    return files, {path.name: path.read_bytes() for path in settings.archive.rglob("*") if path.is_file()}


def age(*paths):
    for path in paths:
        os.utime(path, (time.time() - 2 * 86400,) * 2)


@pytest.fixture(scope="module")
def original(module_settings, tmp_path_factory):
    folder, home = tmp_path_factory.mktemp("sent"), module_settings.home
    for name in "abc":
        (folder / f"{name}.csv").write_text(name)
    receive(module_settings, sorted(folder.iterdir()))
    (home / "layouts").mkdir()
    (home / "layouts" / "own.yaml").write_text("# mine")
    (home / "shadowsettle.toml").write_text("dispute_days = 20")
    return Settings(home=home, database_url=module_settings.database_url)


@pytest.fixture(scope="module")
def backup(original, tmp_path_factory):
    path = tmp_path_factory.mktemp("backups") / "backup.zip"
    take_backup(original, path)
    return path


@pytest.mark.parametrize("point", [UNPACKING, MOVING, BEFORE_THE_COMMIT, AFTER_THE_COMMIT, BEFORE_THE_BUILD])
def test_killed_restore_is_run_again(original, backup, settings, point):
    (settings.home / "shadowsettle.toml").write_text("read_wait_days = 5\n")
    kill(settings, point, "restore", backup)
    assert restore_backup(settings, backup)[0].file_count == 3
    assert state(settings) == state(original)
    restored = Settings(home=settings.home)
    assert (restored.read_wait_days, restored.dispute_days) == (5, 20)
    assert (restored.layouts_dir / "own.yaml").read_text() == "# mine"
    assert hidden(settings.home) == []


@pytest.mark.parametrize("point", [("shutil.copyfile", 2), ("shadowsettle.backup.rebuild.register_again", 1)])
def test_killed_restore_from_an_archive_is_run_again(original, settings, point):
    kill(settings, point, "restore", "--from-archive", original.archive)
    register(settings, original.archive)
    assert state(settings) == state(original)
    assert hidden(settings.home) == []


def test_running_restore_is_left_alone_and_so_is_an_edit_made_after_its_kill(backup, settings):
    with stopped(settings, BEFORE_THE_COMMIT, "restore", backup):
        before = sorted(settings.home.rglob("*"))
        with pytest.raises(ShadowsettleError, match="Another restore is running"):
            restore_backup(settings, backup)
        assert sorted(settings.home.rglob("*")) == before
    (settings.home / "layouts" / "own.yaml").write_text("# edited")
    with pytest.raises(ShadowsettleError, match="The home is not empty"):
        restore_backup(settings, backup)
    assert (settings.home / "layouts" / "own.yaml").read_text() == "# edited"


def test_restore_that_was_built_or_went_to_another_home_is_not_taken_up_again(backup, settings, tmp_path):
    restore_backup(settings, backup)
    with pytest.raises(ShadowsettleError, match="The database is not empty"):
        restore_backup(Settings(home=tmp_path, database_url=settings.database_url), backup)
    with connect(settings) as connection:
        connection.execute(
            "insert into ops.builds (marts_schema, since_build_id, fingerprint, settings, published_at)"
            " values ('marts', 0, '', '{}', now())"
        )
    with pytest.raises(ShadowsettleError, match="The home is not empty"):
        restore_backup(settings, backup)


@pytest.mark.parametrize("point", [("shadowsettle.backup.container._copy", 2), ("os.link", 1)])
def test_next_backup_removes_the_draft_of_a_killed_one_and_not_of_a_running_one(original, tmp_path, point):
    with stopped(original, point, "backup", tmp_path / "killed.zip"):
        [draft] = hidden(tmp_path)
        take_backup(original, tmp_path / "meanwhile.zip")
        assert hidden(tmp_path) == [draft]
    take_backup(original, tmp_path / "next.zip")
    assert hidden(tmp_path) == []
    assert all(zipfile.ZipFile(path).testzip() is None for path in tmp_path.iterdir())


def test_leftovers_of_the_first_release_go_once_idle_and_others_files_stay(original, backup, settings):
    home = settings.home
    for name in (".backup-killed00.part", ".backup-running0.part", ".backup-mine.part"):
        (home / name).write_bytes(backup.read_bytes()[:500])
    (home / ".backup-notours0.part").write_text("Another program's.")
    (home / ".shadowsettle-backup-a_link00.part").symlink_to(backup)
    (home / ".restore-notours0").mkdir()
    with zipfile.ZipFile(backup) as zipped:
        zipped.extract("manifest.json", home / ".restore-killed00")
        zipped.extract("manifest.json", home / ".restore-running0")
    age(*(path for path in home.rglob("*") if "running0" not in str(path)))
    kept = [name for name in hidden(home) if "killed" not in name]
    take_backup(original, home / "new.zip")
    restore_backup(settings, backup)
    assert hidden(home) == kept
