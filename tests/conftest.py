"""One PostgreSQL server for the whole run, and a fresh home and database for whoever asks."""

import os
from pathlib import Path

import psycopg
import pytest

from databases import fresh_settings
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database import embedded
from shadowsettle.warehouse.database.connection import database_url

SHARED = Path(os.environ.get("SHADOWSETTLE_SHARED") or Path(__file__).parents[2] / "shared").resolve()
COSTLY_FIXTURES = ("scenarios_build", "demo_warehouse")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """With several processes, the tests that share a build go to one of them, and so do each module's others."""
    for item in items:
        group = next((name for name in COSTLY_FIXTURES if name in item.fixturenames), item.path.stem)
        item.add_marker(pytest.mark.xdist_group(group))


@pytest.fixture(scope="session", autouse=True)
def without_the_users_settings():
    with pytest.MonkeyPatch.context() as patch:
        for name in Settings.model_fields:
            patch.delenv(f"SHADOWSETTLE_{name.upper()}", raising=False)
        yield


@pytest.fixture(scope="session")
def server_url(tmp_path_factory):
    """The shared server's URL without a database. Its own database is migrated once, and is the others' template."""
    owner = Settings(home=tmp_path_factory.mktemp("server"))
    try:
        url = database_url(owner).rpartition("/")[0]
        with psycopg.connect(f"{url}/postgres", autocommit=True) as connection:
            connection.execute("alter system set fsync = off")
            connection.execute("select pg_reload_conf()")
        yield url
    finally:
        embedded.stop(owner)


@pytest.fixture
def settings(server_url, tmp_path_factory):
    with fresh_settings(server_url, tmp_path_factory.mktemp("home")) as fresh:
        yield fresh


@pytest.fixture(scope="module")
def module_settings(server_url, tmp_path_factory):
    with fresh_settings(server_url, tmp_path_factory.mktemp("home")) as fresh:
        yield fresh


@pytest.fixture(scope="session")
def scenarios_build(server_url, tmp_path_factory):
    from rules.harness import build_scenarios

    return build_scenarios(server_url, tmp_path_factory.mktemp("scenarios"))


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "cases").is_dir():
        pytest.skip(f"The acceptance cases and real files are not at {SHARED}. Set SHADOWSETTLE_SHARED.")
    return SHARED
