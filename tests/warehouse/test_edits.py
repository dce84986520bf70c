"""An edit rebuilds what it reaches, beside the live work. The project is tiny, and has today's macros."""

import json
import logging
import shutil

import pytest

from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds import _beside, _swap
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.project import dbt
from warehouse.small_project import run, with_small_project

SHIPPED = Settings.model_fields["dbt_project_dir"].get_default(call_default_factory=True)
SOURCES = [{"name": "ops", "tables": [{"name": name} for name in ("builds", "decisions", "net_demand_requests")]}]


def by_day(factor):
    return (
        "{{ config(materialized='incremental', meta={'slice': 'days_touched', 'slice_by': ['day'], "
        "'partition_by': 'day'}) }}\n"
        f"select day, count(*) * {factor} as amount "
        "from {{ ref('requests') }} join {{ ref('days_touched') }} using (day) group by day"
    )


def mart(amount, model):
    return (
        "{{ config(meta={'slice': 'days_touched', 'slice_by': ['day']}) }}\n"
        f"select day, {amount} from {{{{ ref('{model}') }}}} join {{{{ ref('days_touched') }}}} using (day)"
    )


FILES = {
    "models/sources.yml": json.dumps({"sources": SOURCES}),
    "seeds/bands.csv": "band\n1\n",
    "models/staging/stg_ops__build.sql": (SHIPPED / "models/staging/ops/stg_ops__build.sql").read_text(),
    "models/staging/requests.sql": """
        select settlement_date as day, build_id > (select since_build_id from {{ ref('stg_ops__build') }}) as is_added
        from {{ source('ops', 'net_demand_requests') }} join {{ source('ops', 'decisions') }} using (decision_id)
    """,
    "models/intermediate/days_touched.sql": "select distinct day from {{ ref('requests') }} where is_added",
    "models/intermediate/counted.sql": by_day(1),
    "models/intermediate/priced.sql": by_day(10),
    "models/marts/counts.sql": mart("amount", "counted"),
    "models/marts/prices.sql": mart("amount", "priced"),
    "models/marts/overview.sql": """
        {{ config(materialized='view') }}
        select day, counts.amount as requests, prices.amount
        from {{ ref('counts') }} join {{ ref('prices') }} using (day)
    """,
}
OVERVIEW = "select extract(month from day)::integer, requests, amount from marts.overview order by day"
BESIDE = "select nspname from pg_namespace where nspname like 'rebuild%'"


def write(settings, files):
    for name, text in files.items():
        path = settings.dbt_project_dir / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)


def request(settings, month):
    run(
        settings,
        f"""
        with decision as (
            insert into ops.decisions (ops_table, decided_by) values ('net_demand_requests', 'analyst') returning *
        )
        insert into ops.net_demand_requests select decision_id, '2024-{month:02}-01' from decision
        """,
    )


@pytest.fixture(scope="module")
def tiny(module_settings, tmp_path_factory):
    """The tests share it, in order. It begins with one request in January and one in February, priced at 10."""
    folder = tmp_path_factory.mktemp("rules")
    shutil.copytree(SHIPPED / "macros", folder / "macros")
    shutil.copy(SHIPPED / "dbt_project.yml", folder)
    settings = module_settings.model_copy(update={"dbt_project_dir": folder})
    write(settings, FILES)
    request(settings, 1)
    request(settings, 2)
    assert settle(settings).is_full
    return settings


def test_comments_and_descriptions_rebuild_nothing_and_the_description_is_published(tiny):
    described = json.dumps({"models": [{"name": "prices", "description": "What each day costs."}]})
    commented = f"-- The day's price.\n{{# Ten each. #}}\n{by_day('    10')}"
    write(tiny, {"models/intermediate/priced.sql": commented, "models/marts.yml": described})
    assert settle(tiny).models == ()
    assert run(tiny, "select obj_description('marts.prices'::regclass)") == [("What each day costs.",)]
    assert settle(tiny).build_id is None


def test_an_edit_reprices_all_history_while_the_rest_only_takes_what_is_new(tiny, caplog):
    untouched = "select xmin::text from intermediate.counted where day = '2024-01-01'"
    before = run(tiny, untouched)
    write(tiny, {"models/intermediate/priced.sql": by_day(20)})
    request(tiny, 2)
    with caplog.at_level(logging.INFO, "shadowsettle.build"):
        assert not settle(tiny).is_full
    assert run(tiny, OVERVIEW) == [(1, 1, 20), (2, 2, 40)]
    assert run(tiny, untouched) == before
    assert run(tiny, BESIDE) == []
    logged = {message.partition(":")[0]: message.partition(" s, ")[2] for message in caplog.messages}
    assert (logged["counted"], logged["priced"], logged["overview"]) == ("1 row", "2 rows", "")


def test_a_typo_leaves_the_work_whole_and_undoing_it_rebuilds_nothing(tiny):
    untouched = "select xmin::text from intermediate.priced__2024_01"
    before = run(tiny, untouched)
    request(tiny, 3)
    for typo in ("{{ ref('twenty') }}", "twenty"):
        write(tiny, {"models/intermediate/priced.sql": by_day(typo)})
        with pytest.raises(ShadowsettleError, match="twenty"):
            settle(tiny)
    assert run(tiny, OVERVIEW) == [(1, 1, 20), (2, 2, 40)]
    with connect(tiny) as connection:  # as a killed build leaves it
        _beside.prepare(connection, dbt.Project(tiny, "marts").manifest, None, _swap.PREFIX)
    write(tiny, {"models/intermediate/priced.sql": by_day(20)})
    settle(tiny)
    assert run(tiny, OVERVIEW) == [(1, 1, 20), (2, 2, 40), (3, 1, 20)]
    assert run(tiny, untouched) == before
    assert run(tiny, BESIDE) == []


def test_a_new_mart_sees_the_published_rows_and_those_of_this_build(tiny):
    write(tiny, {"models/marts/total.sql": "select sum(amount) as amount from {{ ref('prices') }}"})
    request(tiny, 3)
    settle(tiny)
    assert run(tiny, "table marts.total") == [(20 + 40 + 40,)]


def test_a_users_view_stops_a_swap_or_the_drop_of_a_mart_that_it_reads(tiny):
    (tiny.dbt_project_dir / "models/marts/total.sql").unlink()
    run(tiny, "create view public.mine as table marts.total")
    with pytest.raises(ShadowsettleError, match=r"no longer have the mart total.*view public\.mine"):
        settle(tiny)
    run(tiny, "drop view public.mine; create view public.mine as table intermediate.priced")
    with pytest.raises(ShadowsettleError, match=r"has to drop: view public\.mine"):
        settle(tiny, full=True)
    run(tiny, "drop view public.mine")


def test_a_failure_to_publish_undoes_the_swap(tiny):
    write(
        tiny,
        {
            "models/intermediate/priced.sql": by_day(30),
            "models/marts/prices.sql": mart("amount::numeric", "priced"),
        },
    )
    run(tiny, "create view public.mine as table marts.overview")
    with pytest.raises(ShadowsettleError, match=r"columns of marts\.prices have changed"):
        settle(tiny)
    assert run(tiny, "select amount from intermediate.priced order by day") == [(20,), (40,), (40,)]
    run(tiny, "drop view public.mine")


def test_a_column_changes_type_under_our_own_view_and_a_removed_mart_goes(tiny):
    assert "counted" not in settle(tiny).models
    assert run(tiny, OVERVIEW) == [(1, 1, 30), (2, 2, 60), (3, 2, 60)]
    assert run(tiny, "select to_regclass('marts.total'), to_regclass('unpublished.total')") == [(None, None)]


def test_an_edit_runs_a_new_test_and_one_that_also_reads_an_unchanged_model(tiny):
    dearer = "select 1 from {{ ref('prices') }} join {{ ref('counts') }} using (day) "
    write(tiny, {"tests/dear.sql": dearer + "where prices.amount > 29 * counts.amount"})
    with pytest.raises(ShadowsettleError, match="dear: Got 3 results"):
        settle(tiny)
    write(tiny, {"tests/dear.sql": dearer + "where prices.amount > 30 * counts.amount"})
    assert settle(tiny).models == ()
    write(tiny, {"models/intermediate/priced.sql": by_day(31)})
    with pytest.raises(ShadowsettleError, match="dear: Got 3 results"):
        settle(tiny)


def test_an_edit_to_a_macro_of_a_project_hook_rebuilds_the_models(tiny):
    config = (tiny.dbt_project_dir / "dbt_project.yml").read_text().replace("refuse_dbt_by_hand", "define_price")
    macro = "{% macro define_price() %} create or replace function public.price() returns int return @ {% endmacro %}"
    write(tiny, {"dbt_project.yml": config, "models/intermediate/priced.sql": by_day("public.price()")})
    for price in (5, 6):
        write(tiny, {"macros/price.sql": macro.replace("@", str(price))})
        settle(tiny)
        assert run(tiny, OVERVIEW)[0] == (1, 1, price)


def test_a_typo_in_jinja_does_not_cost_an_old_copy_its_work(settings, tmp_path):
    old = with_small_project(settings, tmp_path)
    settle(old)
    write(old, {"models/staging/typo.sql": "select * from {{ ref('nothing') }}"})
    with pytest.raises(ShadowsettleError, match="nothing"):
        settle(old)
    (old.dbt_project_dir / "models/staging/typo.sql").unlink()
    undone = settle(old)
    assert (undone.is_full, undone.models) == (False, ())
    assert run(old, "table intermediate.history") == [(7,)]
