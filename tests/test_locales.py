"""Commands under a locale that is not UTF-8."""

import os
import shutil
import subprocess

import pytest

from shadowsettle.warehouse.database.connection import connect
from test_cli import COMMAND, environment, make_mart

STRICT = {"PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
CONTENT = "scheme,tariff,charge,timeslot,rate,per,valid_from,valid_to\nSEM,,CCC,,é€,MWh,2026-01-01,\n".encode()


def call(settings, locale, *words):
    others = {name: value for name, value in environment(settings).items() if not name.startswith(("LC_", "LANG"))}
    done = subprocess.run([COMMAND, *words], env=others | STRICT | locale, capture_output=True)
    assert b"Traceback" not in done.stderr, done.stderr
    return (done.stdout + done.stderr).decode()


@pytest.fixture(scope="module")
def latin_1(tmp_path_factory):
    folder = tmp_path_factory.mktemp("locales")
    command = ["localedef", "-i", "POSIX", "-f", "ISO-8859-1", folder / "xx_XX.ISO-8859-1"]
    if shutil.which("localedef"):
        subprocess.run(command, capture_output=True)
    if not (folder / "xx_XX.ISO-8859-1" / "LC_CTYPE").exists():
        pytest.skip("localedef cannot make an ISO-8859-1 locale here.")
    return {"LOCPATH": str(folder), "LC_ALL": "xx_XX.ISO-8859-1"}


@pytest.mark.parametrize("locale", [{"LC_ALL": "C"}, {"LANG": "POSIX"}], ids=str)
def test_accents_and_euros_are_printed_and_stored_under_an_ascii_locale(settings, tmp_path, locale):
    (tmp_path / "rátaí €.csv").write_bytes(CONTENT)
    output = call(settings, locale, "load", tmp_path)
    assert "rátaí €.csv" in output
    assert "é€" in output
    make_mart(settings, "select 'é€' as word")
    assert call(settings, locale, "export", "samples") == "word\né€\n"


def test_a_latin_1_file_name_is_found_and_kept(settings, tmp_path, latin_1):
    path = tmp_path / os.fsdecode("rátaí.csv".encode("latin-1"))
    path.write_bytes(CONTENT)
    assert "é€" in call(settings, latin_1, "load", path)
    call(settings, latin_1, "dismiss", "1", "--note", "déjà vu".encode("latin-1"))
    with connect(settings) as connection:
        assert connection.execute("select file_name from ops.files").fetchall() == [("rátaí.csv",)]
        assert connection.execute("select from ops.process_log where message like '%Note: déjà vu'").rowcount == 1
