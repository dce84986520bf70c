"""Each release's home, as the release left it. make_fixtures.py says what its folder holds."""

import tarfile
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import psycopg
import pytest

from databases import database_numbers
from released.stored import columns_of, rows_of
from shadowsettle.backup.dump import replay
from shadowsettle.settings import Settings

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/home.tar.xz"))


@pytest.fixture(scope="module", params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def released_home(release, server_url, tmp_path_factory):
    """Opens a new copy of the home. Its columns and rows are noted before today's code has migrated anything."""

    @contextmanager
    def released_home():
        home, name = tmp_path_factory.mktemp("released"), f"released_{next(database_numbers)}"
        with tarfile.open(release / "home.tar.xz") as packed:
            packed.extractall(home, filter="data")
        with psycopg.connect(f"{server_url}/postgres", autocommit=True) as server:
            server.execute(f"create database {name}")
            try:
                with psycopg.connect(f"{server_url}/{name}", autocommit=True) as connection:
                    replay(connection, home / "database.sql")
                    connection.execute("analyze")
                (home / "database.sql").unlink()
                settings = Settings(home=home, database_url=f"{server_url}/{name}")
                columns = columns_of(settings)
                yield SimpleNamespace(settings=settings, columns=columns, rows=rows_of(settings, columns))
            finally:
                server.execute(f"drop database {name} with (force)")

    return released_home
