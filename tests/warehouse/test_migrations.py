import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from shadowsettle.errors import ShadowsettleError
from shadowsettle.warehouse import migrations
from shadowsettle.warehouse.database.connection import connect


@pytest.fixture
def scripts(tmp_path):
    return shutil.copytree(migrations.FOLDER / "sql", tmp_path / "sql")


def test_one_new_file_is_a_migration(settings, scripts):
    (scripts / "9000_notes.sql").write_text("create table ops.notes as select '5% :off' as note;")
    with connect(settings) as connection:
        migrations.migrate(connection, settings.database_url, scripts)
        assert connection.execute("select note from ops.notes").fetchall() == [("5% :off",)]
        assert migrations.stored_version(connection) == "9000"
    with pytest.raises(ShadowsettleError, match=r"at version 9000.*Upgrade shadowsettle"):
        connect(settings)


def test_a_failed_migration_undoes_those_before_it(settings, scripts):
    (scripts / "9000_notes.sql").write_text("create table ops.notes ();")
    (scripts / "9001_fault.sql").write_text("select 1 / 0;")
    with connect(settings) as connection:
        before = migrations.stored_version(connection)
        with pytest.raises(ShadowsettleError, match="division by zero"):
            migrations.migrate(connection, settings.database_url, scripts)
        assert connection.execute("select to_regclass('ops.notes')").fetchone() == (None,)
        assert migrations.stored_version(connection) == before


def test_two_files_cannot_share_a_number(settings, scripts):
    (scripts / "0001_again.sql").touch()
    with connect(settings) as connection, pytest.raises(ShadowsettleError, match="same number"):
        migrations.migrate(connection, settings.database_url, scripts)


def test_concurrent_connections_migrate_an_empty_database_once(settings):
    def count_files(_):
        with connect(settings) as connection:
            return connection.execute("select count(*) from ops.files").fetchone()[0]

    with connect(settings) as connection:
        connection.execute("drop schema ops, raw cascade")
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(count_files, range(3))) == [0, 0, 0]


def test_a_current_database_does_not_import_alembic(settings):
    script = """
import sys
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect
connect(Settings(home=sys.argv[1], database_url=sys.argv[2]))
print("alembic" in sys.modules)
"""
    output = subprocess.check_output([sys.executable, "-c", script, settings.home, settings.database_url], text=True)
    assert output.strip() == "False"
