"""Makes a command work alike in every locale, such as the ASCII one of a bare cron job."""

import codecs
import io
import locale
import os
import sys
from pathlib import Path


def use_utf8() -> None:
    """Files, their names and piped output are UTF-8. A terminal keeps its own encoding, unless that is ASCII."""
    is_command = Path(sys.argv[0]).name == "shadowsettle"  # Another program that calls us must not be started again.
    if is_command and sys.getfilesystemencoding() != "utf-8" and "utf8" not in sys._xoptions:
        # Python fixes the encoding of file names as it starts. The variable reaches dbt's and Airflow's processes too.
        arguments: list[str | bytes] = [sys.executable, "-X", "utf8", *map(_in_utf8, sys.orig_argv[1:])]
        os.execve(sys.executable, arguments, os.environ | {"PYTHONUTF8": "1"})
    of_locale = codecs.lookup(locale.getencoding()).name
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = of_locale if stream.isatty() and of_locale != "ascii" else "utf-8"
            is_chosen = bool(os.environ.get("PYTHONIOENCODING"))
            stream.reconfigure(encoding=stream.encoding if is_chosen else encoding, errors="backslashreplace")


def _in_utf8(argument: str) -> bytes:
    """Text that was typed in the locale's encoding is converted. A path keeps its bytes, or it would not be found."""
    given = os.fsencode(argument)
    try:
        given.decode()
    except UnicodeDecodeError:
        path = argument.partition("=")[2] if argument.startswith("--") else argument
        if not (os.path.lexists(path) or os.path.lexists(path.rpartition(os.sep)[0])):
            return argument.encode(errors="surrogateescape")
    return given
