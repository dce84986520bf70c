"""The project's materialisations, on a few small models of the test's own."""

import json
import shutil
from datetime import date

import pytest

from shadowsettle.errors import ShadowsettleError
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.project.dbt import Project

COLUMNS = [{"name": "amount", "data_type": "numeric(9, 2)"}, {"name": "day", "data_type": "date"}]
MODELS = {
    "intermediate/touched": "select day from public.days",
    "intermediate/history": """
        {{ config(
            materialized='incremental', meta={'slice': 'touched', 'slice_by': ['day'], 'partition_by': 'day'}
        ) }}
        select * from public.amounts inner join {{ ref('touched') }} using (day)
    """,
    "marts/kept": """
        {{ config(post_hook='insert into {{ this }} (amount) values (2)') }}
        select date '2024-01-01' as day, 1.0 as amount
    """,
    "marts/broken_table": "select 1.0::float as amount, 1 as spare",
    "marts/broken_view": "{{ config(materialized='view') }} select 1.0::float as amount, 1 as spare",
}


@pytest.fixture(scope="module")
def project(module_settings, tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    shutil.copy(module_settings.dbt_project_dir / "dbt_project.yml", folder)
    shutil.copytree(module_settings.dbt_project_dir / "macros", folder / "macros")
    for name, sql in MODELS.items():
        path = folder / "models" / f"{name}.sql"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(sql)
    contracts = [
        {"name": name, "columns": COLUMNS, "config": {"contract": {"enforced": True}}}
        for name in ("kept", "broken_table", "broken_view")
    ]
    (folder / "models" / "marts.yml").write_text(json.dumps({"models": contracts}))
    return Project(module_settings.model_copy(update={"dbt_project_dir": folder}), "marts")


@pytest.fixture
def connection(module_settings):
    with connect(module_settings) as opened:
        yield opened


def test_a_slice_adds_its_months_and_notes_only_what_changed(project, connection):
    connection.execute("""
        create table public.amounts (day date, amount integer);
        insert into public.amounts values
            ('2023-12-30', 9), ('2023-12-31', 1), ('2024-01-01', 2), ('2024-01-01', 2), ('2024-01-01', 3);
        create view public.days as select distinct day from public.amounts
    """)
    project.build(["touched", "history"], lambda node: None)
    connection.execute("""
        create or replace view public.days as select unnest('{2023-12-31, 2024-01-01, 2024-02-29}'::date[]) as day;
        truncate public.amounts;
        insert into public.amounts values ('2024-01-01', 2), ('2024-01-01', 3), ('2024-01-01', 4), ('2024-02-29', 5)
    """)
    project.build(["touched", "history"], lambda node: None)

    assert connection.execute("select * from intermediate.history__changes order by 1, 2").fetchall() == [
        (date(2023, 12, 31), 1, -1),
        (date(2024, 1, 1), 2, -1),
        (date(2024, 1, 1), 4, 1),
        (date(2024, 2, 29), 5, 1),
    ]
    months = """
        select relname, reltuples, array_agg(amount order by amount)
        from intermediate.history inner join pg_class on history.tableoid = pg_class.oid
        group by 1, 2 order by 1
    """
    assert connection.execute(months).fetchall() == [
        ("history__2023_12", 1, [9]),
        ("history__2024_01", 3, [2, 3, 4]),
        ("history__2024_02", 1, [5]),
    ]


def test_a_mart_takes_its_contracts_order_and_precision_and_runs_its_hooks(project, connection):
    project.build(["kept"], lambda node: None)
    rows = connection.execute("select kept::text from unpublished.kept order by amount").fetchall()
    assert rows == [("(1.00,2024-01-01)",), ("(2.00,)",)]


@pytest.mark.parametrize("model", ["broken_table", "broken_view"])
def test_a_broken_contract_fails_the_build_and_names_each_column(project, connection, model):
    faults = (
        "amount is double precision in the model and numeric in the contract; "
        "day is missing in the model and date in the contract; "
        "spare is integer in the model and missing in the contract"
    )
    with pytest.raises(ShadowsettleError, match=faults):
        project.build([model], lambda node: None)
    assert connection.execute("select to_regclass(%s)", [f"unpublished.{model}"]).fetchall() == [(None,)]
