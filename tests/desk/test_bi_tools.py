"""The read-only role, dbt's documentation and the example queries, on the demo's warehouse."""

import re
import threading
from pathlib import Path

import httpx
import psycopg
import pytest

from shadowsettle.errors import ShadowsettleError
from shadowsettle.warehouse.builds import publish
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.database.reader import reset_reader
from shadowsettle.warehouse.project import dbt
from shadowsettle.warehouse.project.lineage import docs_server, generate_docs

QUERIES = re.findall(r"```sql\n(.*?)```", (Path(__file__).parents[2] / "docs/queries.md").read_text(), re.DOTALL)


@pytest.fixture(scope="module")
def reader(desk_settings):
    with psycopg.connect(reset_reader(desk_settings, "analyst"), autocommit=True) as connection:
        connection.execute("set default_transaction_read_only = off")  # so that the grants are what is tested
        yield connection


@pytest.mark.parametrize("query", QUERIES, ids=range(len(QUERIES)))
def test_each_example_query_finds_something(reader, query):
    assert reader.execute(query).fetchall()


def test_the_reader_can_read_every_mart(reader):
    marts = reader.execute(
        "select relname from pg_class where relnamespace = 'marts'::regnamespace and relkind in ('r', 'v')"
    )
    for (mart,) in marts.fetchall():
        reader.execute(f"select from marts.{mart} limit 1")
    assert reader.execute("select from marts.alerts where kind = 'held_file'").fetchall() == []


def test_the_reader_can_read_a_view_over_raw(reader):
    types = reader.execute("select message_type from messages where mprn = '10000000041' order by 1").fetchall()
    assert types == [("105",), ("300",), ("300",), ("300W",), ("320",)]


@pytest.mark.parametrize(
    "statement",
    [
        "delete from marts.invoice_variances",
        "create table marts.mine ()",
        "select from raw.meter_points",
        "select from ops.files",
        "select from intermediate.int_invoices",
    ],
)
def test_the_reader_can_do_nothing_else(reader, statement):
    with pytest.raises(psycopg.errors.InsufficientPrivilege):
        reader.execute(statement)


def test_the_reader_can_read_what_is_published_later(reader, desk_settings):
    rates = dbt.Project(desk_settings, "marts").manifest.nodes["model.shadowsettle.rates"]
    with connect(desk_settings) as connection, connection.transaction():
        publish.shape(connection, [rates], "later")
    assert reader.execute("select count(*) from later.rates").fetchone() == (0,)


def test_a_reset_ends_the_old_password(settings):
    old, new = reset_reader(settings, "analyst"), reset_reader(settings, "analyst")
    psycopg.connect(new).close()
    with pytest.raises(psycopg.OperationalError, match="password authentication failed"):
        psycopg.connect(old)


def test_someone_elses_role_is_left_alone(settings):
    with connect(settings) as connection:
        connection.execute(f"create role {connection.info.dbname}_reader")
    with pytest.raises(ShadowsettleError, match="did not make"):
        reset_reader(settings, "analyst")


def test_the_docs_are_served_and_may_load_nothing_from_elsewhere(desk_settings):
    with docs_server(generate_docs(desk_settings), 0) as server:
        threading.Thread(target=server.serve_forever).start()
        try:
            with httpx.Client(base_url=f"http://127.0.0.1:{server.server_port}", trust_env=False) as client:
                assert client.get("/").headers["content-security-policy"].startswith("default-src 'none';")
                manifest = client.get("/manifest.json?cb=1").json()
                assert "model.shadowsettle.register_reads" in manifest["parent_map"]["model.shadowsettle.meter_reads"]
                assert manifest["metadata"]["send_anonymous_usage_stats"] is False
                assert "model.shadowsettle.invoices" in client.get("/catalog.json").json()["nodes"]
                assert client.get("/run_results.json").status_code == 404
                assert client.get("/", headers={"Host": "other.invalid"}).status_code == 403
        finally:
            server.shutdown()
