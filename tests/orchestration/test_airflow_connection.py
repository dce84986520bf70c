"""The connection that Airflow is given, opened as Airflow opens it."""

from datetime import UTC, datetime
from urllib.parse import urlsplit

import pytest
from sqlalchemy import NullPool, create_engine, text

from shadowsettle.orchestration.environment import airflow_environment, make_airflow_home
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

OPTIONS = "options=-c%20work_mem%3D7MB%20-c%20datestyle%3DGerman"


@pytest.mark.parametrize(
    ("url", "variables"),
    [
        ("postgresql://{user}:{password}@127.0.0.1:{port}/{name}?" + OPTIONS, {"PGDATESTYLE": "Postgres"}),
        ("postgresql://{user}:{password}@127.0.0.1:{port}/{name}", {"PGOPTIONS": "-c work_mem=7MB"}),
        ("postgresql://{user}@127.0.0.1:{port},127.0.0.1:{port}/{name}?" + OPTIONS, {"PGPASSWORD": "{password}"}),
        ("postgresql://{user}:{password}@/{name}?host=127.0.0.1,127.0.0.1&port={port}&" + OPTIONS, {}),
    ],
)
def test_airflow_reads_timestamps_whatever_the_date_style_and_keeps_the_users_options(
    settings, monkeypatch, url, variables
):
    given = urlsplit(settings.database_url)
    parts = {"user": given.username, "password": given.password, "port": given.port, "name": given.path[1:]}
    with connect(settings) as connection:
        connection.execute(f"alter database {parts['name']} set datestyle = 'SQL, DMY'")
    for name, value in variables.items():
        monkeypatch.setenv(name, value.format(**parts))
    theirs = Settings(home=settings.home, database_url=url.format(**parts))
    make_airflow_home(theirs)

    environment = airflow_environment(theirs)
    for name in variables.keys() - environment.keys():
        monkeypatch.delenv(name)
    with create_engine(environment["AIRFLOW__DATABASE__SQL_ALCHEMY_CONN"], poolclass=NullPool).connect() as airflow:
        query = "select timestamptz '2024-03-02 01:00Z', current_setting('work_mem'), current_schema"
        assert airflow.execute(text(query)).one() == (datetime(2024, 3, 2, 1, tzinfo=UTC), "7MB", "airflow")
