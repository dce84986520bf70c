"""Dumps the schemas raw and ops as pg_dump's SQL script, and runs that script in another database."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import psycopg
from psycopg.conninfo import conninfo_to_dict, make_conninfo

from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import database_url
from shadowsettle.warehouse.database.installations import machine_programs, package_root, packaged_programs

OPTIONS = (
    *("--schema=raw", "--schema=ops", "--encoding=UTF8", "--no-password", "--no-owner", "--no-privileges"),
    *("--no-tablespaces", "--no-publications", "--no-subscriptions", "--no-security-labels"),
)
# Lines of the script that are skipped. The first two are psql's own commands, and a server before version 17 does not
# know the third.
PASSED_OVER = (b"\\restrict ", b"\\unrestrict ", b"SET transaction_timeout ")
END_OF_ROWS = b"\\.\n"


@contextmanager
def script(settings: Settings, connection: psycopg.Connection) -> Iterator[IO[bytes]]:
    """The script, as a stream, of exactly what the connection's repeatable-read transaction sees."""
    snapshot = connection.execute("select pg_export_snapshot()").fetchall()[0][0]
    server = {key: str(value) for key, value in conninfo_to_dict(database_url(settings)).items()}
    environment = dict(os.environ)
    if "password" in server:  # Any user of the machine can read a command line.
        environment["PGPASSWORD"] = server.pop("password")
    program = _pg_dump(settings, connection.info.server_version // 10_000)
    command = [program, *OPTIONS, f"--snapshot={snapshot}", f"--dbname={make_conninfo('', **server)}"]
    with tempfile.TemporaryFile() as complaints:
        with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=complaints) as process:
            assert process.stdout
            yield process.stdout
        if process.returncode:
            complaints.seek(0)
            said = complaints.read().decode(errors="replace").strip()
            hint = " The shipped pg_dump has no TLS: put PostgreSQL's own on the PATH." if "SSL" in said else ""
            raise ShadowsettleError(f"No backup was made, because {program} failed.{hint}\n{said}")


def replay(connection: psycopg.Connection, path: Path) -> None:
    """Runs the script within the caller's transaction, which psql could not. It empties the search path."""
    statements: list[bytes] = []
    with path.open("rb") as lines, connection.cursor() as cursor:
        for line in lines:
            if line.startswith(b"COPY ") and line.endswith(b" FROM stdin;\n"):
                cursor.execute(b"".join(statements), prepare=False)
                statements.clear()
                with cursor.copy(line) as copy:
                    for block in _rows(lines):
                        copy.write(block)
            elif not line.startswith(PASSED_OVER):
                statements.append(line)
        cursor.execute(b"".join(statements), prepare=False)


def _rows(lines: Iterator[bytes]) -> Iterator[bytes]:
    """One table's rows, many at a time."""
    block: list[bytes] = []
    for line in lines:
        if line == END_OF_ROWS:
            break
        block.append(line)
        if len(block) == 1000:
            yield b"".join(block)
            block.clear()
    yield b"".join(block)


def _pg_dump(settings: Settings, server_version: int) -> str:
    """Finds a pg_dump that is new enough. The machine's own is preferred, because the shipped one has no TLS."""
    programs = [shutil.which("pg_dump")] if settings.database_url else []
    programs += [shutil.which("pg_dump", path=folder) for folder in machine_programs()]
    if root := package_root():
        programs.append(str(packaged_programs(root) / "pg_dump"))
    for program in filter(None, programs):
        version = re.search(rb"\d+", subprocess.run([program, "--version"], capture_output=True).stdout)
        if version and int(version[0]) >= server_version:
            return program
    raise ShadowsettleError(f"A backup of this server needs pg_dump {server_version} or later on the PATH.")
