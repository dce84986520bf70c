"""The database may be a user's own. What we did not make is never dropped, emptied or altered."""

import psycopg
import pytest

from shadowsettle.backup.emptiness import claim_database
from shadowsettle.errors import ShadowsettleError
from shadowsettle.warehouse.builds._ownership import claim_airflow
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.builds.model_run import drop_work_schemas, run_models
from shadowsettle.warehouse.builds.scope import Scope
from shadowsettle.warehouse.builds.snapshots import drop_snapshots, take_snapshot
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.database.reader import reset_reader
from shadowsettle.warehouse.migrations import FOLDER
from warehouse.small_project import run, with_small_project


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("project")


@pytest.fixture
def small(settings, folder):
    return with_small_project(settings, folder)


@pytest.fixture(scope="module")
def built(module_settings, folder):
    settings = with_small_project(module_settings, folder)
    settle(settings)
    return settings


@pytest.fixture
def unused(settings):
    """A connection to a database that we have never opened."""
    with psycopg.connect(settings.database_url, autocommit=True) as connection:
        connection.execute("drop schema raw, ops cascade")
        yield connection


def test_a_database_with_anything_in_a_schema_of_ours_is_refused_unchanged(settings, unused):
    theirs = {
        "raw": "table raw.orders ()",
        "ops": "table ops.alembic_version as select '0003' as version_num",
        "staging": "view staging.orders as select",
        "intermediate": "materialized view intermediate.orders as select 1",
        "unpublished": "sequence unpublished.numbers",
        "marts": "function marts.one() returns int return 1",
        "airflow": "table airflow.dag ()",
        "snapshot_as_of_20240131": "type snapshot_as_of_20240131.mood as enum ()",
    }
    for schema, thing in theirs.items():
        unused.execute(f"create schema {schema}; create {thing}")
        with pytest.raises(ShadowsettleError, match="did not make") as refusal:
            connect(settings)
        assert thing.partition("(")[0].partition(" as ")[0].strip() in str(refusal.value)
        assert unused.execute("select to_regclass('ops.files')").fetchone() == (None,)
        unused.execute(f"drop schema {schema} cascade")


def test_empty_schemas_and_the_users_other_schemas_are_welcome(small, unused):
    unused.execute("""
        create schema raw; create schema ops; create schema staging; create schema marts; create schema airflow;
        grant usage on schema staging to public;
        alter default privileges in schema marts grant select on tables to public;
        create schema snapshot_totals; create table snapshot_totals.history as select 1
    """)
    settle(small)
    assert run(small, "table marts.totals") == [(7,)]
    assert run(small, "select has_schema_privilege('public', 'staging', 'usage')") == [(True,)]


def test_a_schema_that_was_filled_before_our_first_build_is_refused(small):
    run(small, "create schema staging; create table staging.orders as select 1")
    with pytest.raises(ShadowsettleError, match=r"table staging\.orders"):
        settle(small)
    assert run(small, "table staging.orders") == [(1,)]


def test_another_airflow_is_refused_and_the_releases_is_not(settings):
    with connect(settings) as connection:
        connection.execute("""
            create schema airflow;
            create table airflow.slot_pool as select 'shadowsettle_build' as pool, 'dbt builds' as description
        """)
        with pytest.raises(ShadowsettleError, match=r"table airflow\.slot_pool"):
            claim_airflow(connection)
        connection.execute("update airflow.slot_pool set description = 'One dbt build at a time'")
        claim_airflow(connection)
        connection.execute("delete from airflow.slot_pool")
        claim_airflow(connection)


def test_a_full_build_keeps_the_users_own_objects_and_grants(built):
    run(
        built,
        """
        create table staging.mine as select 1; create function intermediate.two() returns int return 2;
        create view marts.doubled as select 2 * amount from marts.totals; grant select on marts.totals to public
        """,
    )
    assert settle(built, full=True).is_full
    kept = "select *, intermediate.two(), has_table_privilege('public', 'marts.totals', 'select')"
    assert run(built, f"{kept} from staging.mine, marts.doubled") == [(1, 14, 2, True)]
    with psycopg.connect(reset_reader(built, "analyst")) as reader:
        granted = "select has_table_privilege('marts.totals', 'select'), has_table_privilege('marts.doubled', 'select')"
        assert reader.execute(granted).fetchone() == (True, False)
    run(built, "drop view marts.doubled")


@pytest.mark.parametrize(
    ("kind", "rest"),
    [
        ("view", " as table staging.flags"),
        ("view", " as table staging.bands"),
        ("materialized view", " as table intermediate.history__changes"),
        ("function", "() returns bigint return (select amount from intermediate.history)"),
        ("function", "(intermediate.touched[]) returns int return 1"),
        ("table", " (whole unpublished.totals)"),
        ("table", " () inherits (intermediate.history)"),
    ],
)
def test_nothing_of_the_users_goes_with_the_work_schemas(built, kind, rest):
    run(built, f"create {kind} public.mine{rest}")
    with connect(built) as connection, pytest.raises(ShadowsettleError, match=rf"{kind}( column)? public\.mine"):
        drop_work_schemas(connection, "marts")
    run(built, f"drop {kind} public.mine")
    assert run(built, "table intermediate.history") == [(7,)]


def test_an_incremental_build_stops_only_for_a_view_that_it_would_drop(built):
    run(
        built,
        "create view public.safe as table intermediate.history; create view public.mine as table intermediate.touched",
    )
    with pytest.raises(ShadowsettleError, match=r"drop: view public\.mine\. "):
        run_models(built, "marts", ["review_flags"])
    run(built, "drop view public.mine")
    assert len(run_models(built, "marts", ["review_flags"])) == 3
    assert run(built, "table public.safe") == [(7,)]
    run(built, "drop view public.safe")


@pytest.mark.parametrize("tables", [None, ["review_flags"]], ids=["full", "incremental"])
def test_a_users_table_under_a_marts_name_is_not_emptied(built, tables):
    run(built, "alter table marts.totals rename to aside; create table marts.totals as select 99 as amount")
    with pytest.raises(ShadowsettleError, match=r"did not make: table marts\.totals"):
        run_models(built, "marts", tables) if tables else settle(built, full=True)
    assert run(built, "table marts.totals") == [(99,)]
    run(built, "drop table marts.totals; alter table marts.aside rename to totals")
    settle(built)


def test_a_snapshot_neither_takes_nor_drops_what_is_the_users(built):
    run(built, "create schema snapshot_ni; create table snapshot_ni.totals as select 99 as amount")
    with pytest.raises(ShadowsettleError, match=r"table snapshot_ni\.totals"):
        take_snapshot(built, Scope(jurisdiction="NI"))
    run(built, "alter table snapshot_ni.totals set schema public")
    take_snapshot(built, Scope(jurisdiction="NI"))

    run(built, "create table snapshot_ni.notes as select 1")
    with pytest.raises(ShadowsettleError, match=r"table snapshot_ni\.notes"):
        drop_snapshots(built, ["snapshot_ni"], "analyst")
    run(built, "drop table snapshot_ni.notes")
    run(built, "create function public.total() returns bigint return (table snapshot_ni.totals)")
    with pytest.raises(ShadowsettleError, match=r"function public\.total"):
        drop_snapshots(built, ["snapshot_ni"], "analyst")
    assert run(built, "select public.total(), amount from public.totals") == [(7, 99)]

    run(built, "drop function public.total")
    drop_snapshots(built, ["snapshot_ni"], "analyst")
    assert run(built, "select nspname from pg_namespace where nspname like 'snapshot%'") == []


def test_an_upgrade_tells_the_users_own_models_from_their_own_tables(small):
    settle(small)
    run(small, "drop table ops.made_relations; create table staging.stg_orders as select 1")
    run(small, "create view intermediate.int_meters as table staging.flags")  # a model of the release, since removed
    run(small, next(FOLDER.glob("sql/*_made_relations.sql")).read_text())
    assert settle(small, full=True).is_full
    left = "select *, to_regclass('intermediate.int_meters') from staging.stg_orders, marts.totals"
    assert run(small, left) == [(1, 7, None)]


@pytest.mark.parametrize(
    "theirs",
    [
        "table raw.mine ()",
        "function ops.mine() returns int return 1",
        "materialized view public.mine as table ops.files",
        "table public.notes (); create trigger mine before delete on public.notes "
        "execute function ops.refuse_change_to_report()",
    ],
)
def test_a_restore_is_refused_where_it_would_drop_something_of_the_users(settings, theirs):
    run(settings, "create schema marts")
    with connect(settings) as connection, connection.transaction():
        assert claim_database(connection)
        connection.execute(f"create {theirs}")
        with pytest.raises(ShadowsettleError, match="mine"):
            claim_database(connection)
