"""Models written by someone who knows only dbt, over a sliced mart of the test's own and with today's macros."""

import json
import shutil

import pytest
from dbt.cli.main import dbtRunner

from shadowsettle.errors import ShadowsettleError
from shadowsettle.warehouse.builds import _whole_marts
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.builds.scope import Scope
from shadowsettle.warehouse.builds.snapshots import take_snapshot
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.project import _dbt_surroundings, _slice_rules, dbt, selection
from warehouse.small_project import run

SLICED = "meta={'slice': 'touched', 'slice_by': ['account']}"
IN_SLICE = "inner join {{ ref('touched') }} using (account)"
SOURCES = [
    {"name": "raw", "tables": [{"name": "bills"}]},
    {"name": "ops", "tables": [{"name": "builds"}, {"name": "decisions"}]},
    {"name": "marts", "tables": [{"name": "lines"}]},
    {"name": "public", "tables": [{"name": "budgets"}]},
]
OURS = {
    "models/sources.yml": json.dumps({"sources": SOURCES}),
    "models/staging/stg_ops__decisions.sql": "select decision_id from {{ source('ops', 'decisions') }}",
    "models/intermediate/history.sql": """
        {{ config(materialized='incremental') }} select * from {{ source('raw', 'bills') }}
    """,
    "models/intermediate/touched.sql": "select distinct account from {{ changes(ref('history')) }}",
    "models/intermediate/priced.sql": "select * from {{ ref('history') }}" + IN_SLICE,
    "models/marts/lines.sql": "{{ config(" + SLICED + ") }} select * from {{ ref('priced') }}",
    "models/marts/large_lines.sql": """
        {{ config(materialized='view') }} select * from {{ ref('lines') }} where lines.amount >= 10
    """,
    "models/marts/last_build.sql": "{{ config(materialized='view') }} select build_id from {{ published_build() }}",
}
BELONGS = {"relationships": {"arguments": {"to": "ref('lines')", "field": "account"}}}
THEIRS = {
    "seeds/regions.csv": "account,region\na,north\nb,north\nc,south\n",
    "models/marts/totals.sql": "select count(*) as line_count, sum(lines.amount) as amount from {{ ref('lines') }}",
    "models/intermediate/large_by_account.sql": """
        {{ config(materialized='incremental') }}
        select account, sum(amount) as amount from {{ ref('large_lines') }} group by account
    """,
    "models/finance/placed.sql": """
        {{ config(materialized='ephemeral') }}
        select * from {{ ref('large_by_account') }} inner join {{ ref('regions') }} using (account)
    """,
    "models/finance/by_region.sql": "select region, sum(amount) as amount from {{ ref('placed') }} group by region",
    "models/finance/regions_seen.sql": """
        {{ config(materialized='view') }} select region from {{ ref('by_region') }}
    """,
    "models/marts/accounts.sql": "select distinct account from {{ ref('history') }}",
    "models/marts/stamp.sql": "select * from {{ ref('last_build') }}",
    "models/marts/decided.sql": "select count(*) from {{ ref('stg_ops__decisions') }}",
    "macros/wipe.sql": "{% macro wipe() %}{% do run_query('drop table staging.regions; commit') %}{% endmacro %}",
    "models/marts/budget.sql": "select * from {{ source('public', 'budgets') }}",
    "models/theirs.yml": json.dumps(
        {
            "models": [
                {"name": "by_region", "columns": [{"name": "amount", "description": "Sums."}, {"name": "gone"}]},
                {"name": "accounts", "columns": [{"name": "account", "data_tests": [BELONGS]}]},
            ]
        }
    ),
}


def with_project(settings, folder, files):
    shutil.copy(settings.dbt_project_dir / "dbt_project.yml", folder)
    shutil.copytree(settings.dbt_project_dir / "macros", folder / "macros")
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return settings.model_copy(update={"dbt_project_dir": folder})


def update(settings, statement, table="bills"):
    run(settings, f"{statement}; insert into ops.decisions (ops_table, decided_by) values ('{table}', 'test')")
    result = settle(settings)
    assert not result.is_full
    return result


@pytest.fixture(scope="module")
def built(module_settings, tmp_path_factory):
    settings = with_project(module_settings, tmp_path_factory.mktemp("project"), OURS | THEIRS)
    run(
        settings,
        """
        create table raw.bills (account text, amount integer);
        insert into raw.bills values ('a', 10), ('a', 1), ('b', 20), ('c', 40);
        create table public.budgets as select 1 as amount
        """,
    )
    settle(settings)
    return settings


def test_models_over_a_sliced_mart_stay_whole_and_publish_every_column(built):
    assert run(built, "table marts.totals") == [(4, 10 + 1 + 20 + 40)]

    update(built, "insert into raw.bills values ('b', 100); update public.budgets set amount = 2")
    assert run(built, "table marts.totals") == [(5, 71 + 100)]
    assert run(built, "table marts.by_region order by 1") == [("north", 10 + 20 + 100), ("south", 40)]
    assert run(built, "table marts.budget") == [(2,)]
    assert run(built, "table marts.decided") == [(1,)]

    result = update(built, "delete from raw.bills where account = 'c'")
    assert run(built, "table marts.lines order by 1, 2") == [("a", 1), ("a", 10), ("b", 20), ("b", 100)]
    assert run(built, "table marts.totals") == [(4, 171 - 40)]
    assert run(built, "table marts.regions_seen") == [("north",)]
    assert run(built, "table marts.stamp") == [(result.build_id,)]
    assert run(built, "select col_description('marts.by_region'::regclass, 2)") == [("Sums.",)]
    assert run(built, "select to_regclass('unpublished.lines__rest')") == [(None,)]

    schema = take_snapshot(built, Scope(jurisdiction="ROI"))
    assert run(built, f"table {schema}.totals") == [(4, 131)]


def test_published_rows_that_could_not_be_dropped_from_the_work_are_not_published_again(built):
    hook = "create or replace view public.in_the_way as table unpublished.lines__rest"
    run(
        built,
        f"""
        create function public.obstruct() returns event_trigger language plpgsql as $$ begin
            if to_regclass('unpublished.lines__rest') is not null and to_regclass('public.in_the_way') is null then
                {hook};
            end if;
        end $$;
        create event trigger obstruct on ddl_command_end when tag in ('CREATE TABLE') execute function public.obstruct()
        """,
    )
    update(built, "insert into raw.bills values ('a', 2)")
    run(built, "drop event trigger obstruct; drop view public.in_the_way; drop table unpublished.lines__rest")
    assert run(built, "select amount from marts.lines order by 1") == [(1,), (2,), (10,), (20,), (100,)]


@pytest.mark.parametrize(
    ("words", "schema"),
    [
        ("run --full-refresh -s history", "marts"),
        ("seed --full-refresh", "marts"),
        ("test", "marts"),
        ("show -s regions", "marts"),
        ("run-operation wipe", "marts"),
        ("build", "snapshot_roi"),
    ],
)
def test_dbt_by_hand_is_stopped(built, words, schema, tmp_path, capfd):
    profile = (dbt.work_folder(built, "marts") / "profiles.yml").read_text()
    (tmp_path / "profiles.yml").write_text(profile.replace('"marts"', f'"{schema}"'))
    tables = "select 'intermediate.history'::regclass::oid, 'staging.regions'::regclass::oid"
    before = run(built, tables)
    folders = [f"--{option}={tmp_path}" for option in ("profiles-dir", "target-path", "log-path")]
    with connect(built) as connection, _dbt_surroundings.connecting_with(_dbt_surroundings.parameters(connection)):
        outcome = dbtRunner().invoke([*words.split(), f"--project-dir={built.dbt_project_dir}", *folders, "-q"])
    assert not outcome.success
    assert f"shadowsettle dbt -- {words.split()[0]}" in capfd.readouterr().out
    assert run(built, tables) == before


def sliced(sql, meta=SLICED):
    return "{{ config(materialized='incremental', " + meta + ") }} " + sql


LINES = "select * from {{ ref('lines') }} "
PRICED = "select * from {{ ref('priced') }} "
RATED = PRICED + "cross join {{ ref('rates_seen') }}"
BUDGETED = PRICED + "cross join {{ source('public', 'budgets') }}"
MISTAKES = {
    "marts/shrinks": (PRICED, "would shrink to the latest files' rows, because it reads priced"),
    "intermediate/forgets": ("{{ config(materialized='incremental') }}" + PRICED, "would shrink"),
    "marts/news": ("select * from {{ changes(ref('history')) }}", "because it reads changes()"),
    "intermediate/stale": (sliced(RATED), "changes(ref('rates')) reaches to touched"),
    "intermediate/over_mart": (sliced(LINES + IN_SLICE), "reads the mart lines"),
    "intermediate/unnoted": ("select * from {{ changes(ref('rates')) }}", "rates, which notes none"),
    "intermediate/of_table": ("select * from {{ changes(ref('priced')) }}", "only an incremental model notes any"),
    "intermediate/no_slice": (sliced(PRICED, "meta={'slice': 'absent'}"), "Add a table of that name"),
    "intermediate/no_key": (sliced(PRICED, "meta={'slice': 'touched'}"), "Add meta.slice_by"),
    "intermediate/doubles": (sliced("select * from {{ ref('history') }}"), "Join it to ref('touched')"),
    "intermediate/sliced_table": ("{{ config(" + SLICED + ") }}" + PRICED, "which is for a table in models/marts"),
    "marts/work_view": ("{{ config(materialized='view') }} table {{ ref('history') }}", "not history"),
    "marts/seed_view": ("{{ config(materialized='view') }} table {{ ref('regions') }}", "not regions"),
    "marts/appended": ("{{ config(materialized='incremental') }}" + LINES, "materialized='table'"),
    "intermediate/merged": (sliced(LINES, "unique_key='account'"), "dbt's usual way"),
    "intermediate/newer": (sliced(LINES + "{% if is_incremental() %} limit 1 {% endif %}", "meta={}"), "usual way"),
    "marts/stored_view": ("{{ config(materialized='materialized_view') }}" + LINES, "materialized='table'"),
    "marts/elsewhere": ("{{ config(schema='finance') }}" + LINES, "Remove `schema`"),
    "marts/by_source": ("table {{ source('marts', 'lines') }}", "reads marts.lines. Use ref('lines')"),
    "marts/by_name": ('select * from {{ ref("lines") }}, Intermediate."history"', "Use ref('history')"),
    "intermediate/budgeted": (sliced(BUDGETED), "reads your source budgets"),
    "marts/promised": ("{{ config(contract={'enforced': true}) }}" + LINES, "with a data_type"),
}
SOUND = {
    "marts/worded": "select 'See marts.lines.' as advice  -- not marts.lines",
    "intermediate/as_budgeted": sliced(BUDGETED, SLICED.replace("{", "{'need_not_follow': {'budgets': 'Fixed.'}, ")),
    "intermediate/rates": sliced("select 1 as rate", "meta={'notes_changes': false}"),
    "intermediate/rates_seen": "{{ config(materialized='view') }} table {{ ref('rates') }}",
    "intermediate/excused": sliced(RATED, SLICED.replace("{", "{'need_not_follow': {'rates': 'It is fixed.'}, ")),
}


@pytest.fixture(scope="module")
def refusals(built, module_settings, tmp_path_factory):
    models = SOUND | {name: sql for name, (sql, _) in MISTAKES.items()}
    files = OURS | THEIRS | {f"models/{name}.sql": sql for name, sql in models.items()}
    before = run(built, "table marts.totals")
    with pytest.raises(ShadowsettleError, match="nothing was built") as refusal:
        settle(with_project(module_settings, tmp_path_factory.mktemp("mistakes"), files))
    assert run(built, "table marts.totals") == before
    return dict(line.removeprefix("- ").split(" ", 1) for line in str(refusal.value).splitlines()[1:])


def test_each_mistake_is_refused_by_name_with_what_to_do(refusals):
    assert refusals.keys() == {name.split("/")[1] for name in MISTAKES}
    for name, (_, advice) in MISTAKES.items():
        assert advice in refusals[name.split("/")[1]]


def test_the_shipped_rules_keep_the_slice_rules_and_their_contracts_and_read_no_mart_whole(settings):
    project = dbt.Project(settings, "marts")
    manifest = project.manifest
    assert _slice_rules.breaches(manifest) == []
    marts = [model for model in selection.models_in(manifest).values() if model.config.schema == "unpublished"]
    assert [mart.name for mart in marts if not mart.config.contract.enforced] == []
    reached = selection.models_reached(manifest, [source.name for source in manifest.sources.values()])
    assert _whole_marts.with_readers(project, []) == []
    assert _whole_marts.with_readers(project, reached) == reached
    assert _whole_marts._read_whole(_whole_marts.Models(manifest), reached) == []
