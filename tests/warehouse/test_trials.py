"""`verify`, `plan` and `dbt --`, on a project that has the real rules for rates and prices four made-up lines.

The tests share one home and run in order. Each leaves the published marts as it found them.
"""

import csv
import io
import json
import shutil
from decimal import Decimal

import psycopg
import pytest
from typer.testing import CliRunner

from shadowsettle import bundled
from shadowsettle.cli import app
from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.landing.steps import land
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.trials._money import amount_of
from shadowsettle.warehouse.trials._plan import make_plan
from shadowsettle.warehouse.trials._verify import verify_marts
from warehouse.small_project import run, with_small_project

SHIPPED = ("stg_ops__build", "stg_ops__files", "stg_reference__rates", "int_rates")
SOURCES = {
    "ops": ["builds", "files", "decisions", "file_withdrawals", "reference_faults"],
    "raw": ["rates", "meter_points"],
}
LINES = """
    select * from (values
        (1, 'ROI_DUOS', 'DG1', 'EUR', 100, 10.00),
        (2, 'ROI_DUOS', 'DG2', 'EUR', 200, 40.00),
        (3, 'NI_DUOS', 'T011', 'GBP', 300, 9.00),
        (4, 'ROI_DUOS', 'DG5', 'EUR', 400, 7.00)
    ) as lines (line_id, scheme, tariff, currency, kwh, invoiced_amount)
"""
PRICED = """
    select
        line_id, lines.scheme, 'A1' as invoice_number, line_id as line_number, lines.tariff as account,
        'energy' as charge, '' as timeslot, currency, date '2023-10-31' as period_end, invoiced_amount,
        kwh * rate as shadow_amount, invoiced_amount - kwh * rate as variance,
        case
            when rate is null then 'not_settled'
            when abs(invoiced_amount - kwh * rate) <= (select build.tolerance from {{ ref('stg_ops__build') }} as build)
                then 'match'
            else 'rate'
        end as cause
    from {{ ref('int_lines') }} as lines
    left join {{ ref('int_rates') }} as rates
        on (lines.scheme, lines.tariff) = (rates.scheme, rates.tariff) and '2023-10-31' between from_date and to_date
"""
THOROUGH = "{{ config(tags='thorough') }} "
GRAIN = {"grain": {"arguments": {"columns": ["line_id"]}}}
FILES = {
    "models/sources.yml": {
        "sources": [{"name": name, "tables": [{"name": each} for each in tables]} for name, tables in SOURCES.items()]
    },
    "models/models.yml": {"models": [{"name": "invoice_variances", "data_tests": [GRAIN]}]},
    "models/intermediate/int_lines.sql": "{{ config(materialized='incremental') }}" + LINES,
    "models/marts/invoice_variances.sql": PRICED,
    "models/marts/sites.sql": "select mprn from {{ source('raw', 'meter_points') }}",
    "tests/lines_are_four.sql": THOROUGH + "select 1 from {{ ref('int_lines') }} having count(*) <> 4",
}
HEADINGS = "scheme,tariff,charge,timeslot,rate,per,valid_from,valid_to\n"
SITES = "mprn,jurisdiction,supplier_unit,status,metering,duos_tariff,loss_factor_code,valid_from,valid_to\n" + "".join(
    f"1000000000{digit},ROI,SU_400001,active,interval,DG1,LV,2023-01-01,\n" for digit in "123"
)
STATE = """
    select
        (select array_agg(files order by file_id)::text from ops.files as files),
        (select last_value from ops.files_file_id_seq),
        (select count(*) from raw.rates), (select count(*) from ops.builds), (select count(*) from ops.process_log),
        (select count(*) from ops.gate_results), (select count(*) from ops.reference_faults),
        (select array_agg(lines order by line_id)::text from marts.invoice_variances as lines),
        (select count(*) from intermediate.int_rates),
        (select count(*) from ops.made_relations where schema_name !~ '^dev_'),
        (select array_agg(nspname order by nspname) from pg_namespace where nspname !~ '^(pg|dev)_')
"""


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(content if isinstance(content, str) else json.dumps(content))
    return folder


def rates(folder, name, *rows, days="2023-10-01,2024-09-30"):
    lines = (f"{scheme},{tariff},energy,24H,{rate},kWh,{days}\n" for scheme, tariff, rate in rows)
    return write(folder, {name: HEADINGS + "".join(lines)}) / name


@pytest.fixture(scope="module")
def home(module_settings, tmp_path_factory):
    """Lines 1 to 3 agree: 100 x 0.10, 200 x 0.20 and 300 x 0.03. Line 4 has no rate. One file waits for a build."""
    shipped, folder = bundled.folder("dbt_project"), tmp_path_factory.mktemp("trials")
    project = write(folder / "project", FILES)
    shutil.copytree(shipped / "macros", project / "macros")
    models = [path for name in SHIPPED for path in shipped.rglob(f"{name}.sql")]
    for path in (shipped / "dbt_project.yml", shipped / "seeds" / "default_rates.csv", *models):
        write(project, {path.relative_to(shipped): path.read_text()})
    types = {"rate": "numeric", "valid_from": "date", "valid_to": "date"}
    write(project, {"seeds/seeds.yml": {"seeds": [{"name": "default_rates", "config": {"column_types": types}}]}})
    settings = module_settings.model_copy(update={"dbt_project_dir": project})
    first = rates(folder, "rates.csv", ("ROI_DUOS", "DG1", 0.1), ("ROI_DUOS", "DG2", 0.2), ("NI_DUOS", "T011", 0.03))
    land(settings, [first, write(folder, {"meter_points.csv": SITES}) / "meter_points.csv"])
    settle(settings)
    land(settings, [rates(folder, "waiting.csv", ("ROI_DUOS", "DG2", 0.25))])
    assert run(settings, "select reason from ops.files where state <> 'loaded'") == []
    return settings


@pytest.fixture
def command(home):
    """Runs a command, and checks that the warehouse and the archive are then as they were."""

    def invoke(*words):
        before = run(home, STATE), sorted(home.archive.rglob("*"))
        names = ("home", "database_url", "dbt_project_dir")
        environment = {f"SHADOWSETTLE_{name.upper()}": str(getattr(home, name)) for name in names}
        try:
            return CliRunner().invoke(app, list(map(str, words)), env=environment, catch_exceptions=False)
        finally:
            assert (run(home, STATE), sorted(home.archive.rglob("*"))) == before

    return invoke


def moved(text, figure="shadow_amount"):
    """Each line's tariff, with its currency and its old amount, new amount and movement."""
    return {
        row["line"].split()[3]: (
            row["currency"],
            *(Decimal(row[name]) if row[name] else None for name in ("old_amount", "new_amount", "movement")),
        )
        for row in csv.DictReader(io.StringIO(text))
        if row["figure"] == figure
    }


def words_of(result):
    return " ".join(result.output.split())


def test_verify_is_clean_though_a_file_waits(command):
    result = command("verify")

    assert result.exit_code == 0
    assert "still waiting for a build: 1 file." in result.output
    assert "2 marts and 3 work tables equal a build from nothing." in result.output
    assert "edited" not in result.output


def test_verify_finds_tampered_rows_and_a_failing_thorough_test_and_tells_of_an_edit(home, command):
    run(home, "update marts.invoice_variances set shadow_amount = shadow_amount + 1 where line_id = 2")
    run(home, "insert into intermediate.int_lines select * from intermediate.int_lines where line_id = 3")
    edits = {
        "models/marts/extra.sql": "select 1 as one",
        "tests/never.sql": THOROUGH + "select 1 from {{ ref('int_lines') }}",
    }
    write(home.dbt_project_dir, edits)
    try:
        result = command("verify")
    finally:
        for name in edits:
            (home.dbt_project_dir / name).unlink()
        run(home, "update marts.invoice_variances set shadow_amount = shadow_amount - 1 where line_id = 2")
        run(home, "delete from intermediate.int_lines where ctid = (select max(ctid) from intermediate.int_lines)")

    assert result.exit_code == 1
    assert "marts.invoice_variances: 1 row different line_id=2: shadow_amount is 41.0 and should be 40.0" in words_of(
        result
    )
    assert "intermediate.int_lines: 1 row not expected not expected: line_id=3" in words_of(result)
    assert "A test failed. never: Got 4 results" in result.output
    assert "have been edited since the last build" in result.output
    assert "shadowsettle run --full" in result.output


def test_plan_without_a_change_builds_nothing(command):
    assert "Nothing would change" in command("plan").output


def test_plan_of_a_rate_file_keeps_currencies_apart_and_unknown_unknown(command, tmp_path):
    good = (("ROI_DUOS", "DG1", 0.12), ("NI_DUOS", "T011", 0.02), ("ROI_DUOS", "DG5", 0.01))
    overlapping = (("ROI_DUOS", "DG2", 0.3), ("ROI_DUOS", "DG2", 0.4))
    result = command("plan", rates(tmp_path, "new.csv", *good, *overlapping), "--out", tmp_path / "out.csv")

    # DG2 stays: the gates set its rows aside, and the waiting file is no part of the plan.
    assert moved((tmp_path / "out.csv").read_text()) == {
        "DG1": ("EUR", 10, 12, 2),
        "T011": ("GBP", 9, 6, -3),
        "DG5": ("EUR", None, 4, None),
    }
    assert "were set aside" in result.output
    assert "ROI_DUOS our amount €50.00 and 1 unknown €56.00 +€2.00 and 1 unknown 2" in words_of(result)
    assert "NI_DUOS our amount £9.00 £6.00 -£3.00 1" in words_of(result)


def test_next_years_rates_move_nothing_until_the_days_are_repriced(command, tmp_path):
    path = rates(tmp_path, "next.csv", ("ROI_DUOS", "DG1", 0.15), days="2024-10-01,2025-09-30")

    plain = words_of(command("plan", path))
    repriced = command("plan", path, "--reprice-as-of", "2024-10-01", "--csv").stdout

    assert "No money would move" in plain
    assert "add: --reprice-as-of 2024-10-01" in plain
    # DG2 has no rate next year. The file names no rate of NI_DUOS, which is left alone.
    assert moved(repriced) == {"DG1": ("EUR", 10, 15, 5), "DG2": ("EUR", 40, None, None)}


def test_plan_leaves_out_the_files_that_a_load_would_call_duplicates(command, tmp_path):
    """rates.csv was loaded, and another file of rates has come since. Naming it again would make it count again."""
    path = rates(tmp_path, "rates.csv", ("ROI_DUOS", "DG1", 0.1), ("ROI_DUOS", "DG2", 0.2), ("NI_DUOS", "T011", 0.03))
    for name, rate in (("x.csv", 0.12), ("y.csv", 0.13), ("z.csv", 0.12)):
        rates(tmp_path, name, ("ROI_DUOS", "DG1", rate))

    found = command("plan", tmp_path, "--csv")

    assert "File rates.csv is left out, because a load would call it a duplicate" in found.stderr
    assert "File z.csv is left out" in found.stderr
    assert moved(found.stdout) == {"DG1": ("EUR", 10, 13, 3)}
    assert "File rates.csv: 3 records" in command("plan", path).output


def test_a_hook_in_a_plan_cannot_write_to_the_live_marts(command, tmp_path):
    hooked = "{{ config(post_hook='delete from marts.invoice_variances') }} select 1 as a"
    with pytest.raises(ShadowsettleError, match="permission denied for table invoice_variances"):
        command("plan", "--overlay", write(tmp_path, {"models/marts/hooked.sql": hooked}))


def test_plan_of_an_overlay_and_a_setting(command, tmp_path):
    files = {
        "models/intermediate/int_lines.sql": FILES["models/intermediate/int_lines.sql"].replace("100,", "105,"),
        "models/marts/big_lines.sql": "select line_id from {{ ref('invoice_variances') }} where shadow_amount > 10",
    }
    result = command("plan", "--overlay", write(tmp_path, files), "--set", "tolerance=0.75")

    assert "Changed: int_lines\nNew: big_lines\n" in result.output
    assert "Built 4 models" in result.output  # those two, invoice_variances and the view of the settings
    assert "Setting tolerance: 0.01 → 0.75" in result.output
    assert "New mart big_lines: 2 rows" in result.output
    assert "invoice_variances: 1 row changed" in result.output
    assert "DG1 energy our amount €10.00 €10.50 +€0.50 match" in words_of(result)
    assert "match →" not in result.output  # 0.50 is within the new tolerance.


def test_plan_refuses_what_it_cannot_try(command, tmp_path):
    hdf = "MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time\n"
    hdf += "10000000001,123,0.5,Active Import Interval (kW),25-10-2023 00:30\n"
    with pytest.raises(UsageError, match=r"usage\.csv is not reference data"):
        command("plan", write(tmp_path, {"usage.csv": hdf}) / "usage.csv")
    with pytest.raises(ShadowsettleError, match=r"would reject this file\. bad\.csv, line 2"):
        command("plan", rates(tmp_path, "bad.csv", ("ROI_DUOS", "DG1", "dear")))
    with pytest.raises(UsageError, match="tolerance"):
        command("plan", "--set", "tolerance=-1")
    with pytest.raises(UsageError, match="--set takes NAME=VALUE"):
        command("plan", "--set", "database_url=x")


def test_dbt_runs_a_new_view_on_whole_data_and_leaves_a_table(home, command, tmp_path):
    sql = "{{ config(materialized='view') }} select count(*) as lines from {{ ref('invoice_variances') }}"
    result = command("dbt", "--overlay", write(tmp_path, {"models/marts/mine.sql": sql}), "--", "run", "-s", "mine")

    assert result.exit_code == 0
    assert "The results are in dev_marts.mine." in result.output
    assert run(home, "select lines from dev_marts.mine") == [(4,)]
    assert run(home, "select viewname from pg_views where schemaname ~ '^dev_'") == []


def test_dbt_checks_its_connection_and_installs_packages(home, command, tmp_path):
    project = shutil.copytree(home.dbt_project_dir, tmp_path / "project")
    package = write(tmp_path / "package", {"dbt_project.yml": {"name": "helpers"}})
    write(project, {"packages.yml": {"packages": [{"local": str(package)}]}})

    assert "OK connection ok" in command("dbt", "--", "debug").output
    assert command("dbt", "--project", project, "--", "deps").exit_code == 0
    assert (project / "dbt_packages" / "helpers").exists()
    with pytest.raises(UsageError, match="no-such-flag"):
        command("dbt", "--", "--no-such-flag", "debug")


def test_dbt_tests_read_whole_data_and_give_dbts_status(command, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))  # which has no .dbt folder
    files = {"tests/none_priced.sql": "select 1 from {{ ref('invoice_variances') }} where shadow_amount > 0"}
    result = command("dbt", "--overlay", write(tmp_path, files), "--", "test")

    assert result.exit_code == 1
    assert "Got 3 results" in result.output
    assert "PASS lines_are_four" in result.output


def test_dbt_shows_lists_and_documents_without_a_first_build(home, command):
    inline = "select sum(invoiced_amount) + 1000 as total from {{ ref('invoice_variances') }}"

    assert '"total": 1066' in command("dbt", "--", "show", "--inline", inline, "--output", "json").output
    assert "shadowsettle.marts.sites" in command("dbt", "--", "ls", "-s", "sites").output
    assert command("dbt", "--", "docs", "generate").exit_code == 0
    catalog = json.loads((home.home / "dbt" / "dev" / "target" / "catalog.json").read_text())
    assert "mprn" in catalog["nodes"]["model.shadowsettle.sites"]["columns"]


def test_dbt_with_a_sample_sees_only_those_accounts(home, command):
    assert command("dbt", "--accounts", "10000000002", "--sample", 1, "--", "run", "-s", "sites").exit_code == 0

    mprns = run(home, "select mprn from dev_marts.sites")
    assert len(mprns) == 2
    assert ("10000000002",) in mprns


def test_dbt_cannot_write_to_the_live_schemas(home, command, tmp_path):
    files = {
        "macros/schemas.sql": "{% macro generate_schema_name(name, node) %}{{ name or 'staging' }}{% endmacro %}",
        "models/marts/mine.sql": "{{ config(schema='marts', alias='invoice_variances') }} select 1 as a",
        "models/marts/hooked.sql": "{{ config(post_hook='delete from marts.invoice_variances') }} select 1 as a",
    }
    words = ("run", "-s", "hooked", "mine", "int_rates", "--full-refresh", "--vars", "{schema: marts}")
    result = command("dbt", "--overlay", write(tmp_path, files), "--", *words)

    assert "permission denied for table invoice_variances" in result.output
    assert run(home, "select a from dev_marts.invoice_variances") == [(1,)]
    for flag in ("--target=prod", "-tprod", "--profiles-dir", "--project-dir"):
        with pytest.raises(UsageError, match="cannot be given"):
            command("dbt", "--", "run", flag, "x")


def test_dbt_results_are_dropped_but_not_a_users_own_view_of_them(home, command):
    run(home, "create view public.own as table dev_marts.sites")
    with pytest.raises(ShadowsettleError, match=r"view public\.own"):
        command("dbt", "--drop")
    run(home, "drop view public.own")

    assert command("dbt", "--drop").exit_code == 0
    with pytest.raises(psycopg.errors.InvalidSchemaName):
        run(home, "select 'dev_marts'::regnamespace")


def test_a_planned_file_then_loads_and_moves_what_the_plan_said(home, command, tmp_path):
    path = rates(tmp_path, "later.csv", ("ROI_DUOS", "DG1", 0.11))
    assert moved(command("plan", path, "--csv").stdout) == {"DG1": ("EUR", 10, 11, 1)}

    land(home, [path])
    settle(home)

    assert run(home, "select shadow_amount from marts.invoice_variances where line_id < 3 order by 1") == [(11,), (50,)]


def test_plan_builds_everything_only_after_a_failure_that_changed_the_work(home, tmp_path):
    def fail_with(name, sql):
        write(home.dbt_project_dir, {name: sql})
        with pytest.raises(ShadowsettleError, match="nothing"):
            settle(home)
        (home.dbt_project_dir / name).unlink()

    land(home, [rates(tmp_path, "last.csv", ("ROI_DUOS", "DG1", 0.5))])
    fail_with("models/marts/typo.sql", "table {{ ref('nothing') }}")
    assert not make_plan(home).published.is_work_ahead

    fail_with("models/marts/typo.sql", "select nothing")  # by when int_rates has taken the new rate
    plan = make_plan(home.model_copy(update={"tolerance": Decimal(2)}))
    assert plan.published.is_work_ahead
    # Line 1 comes within the tolerance, at its published price and not the 50.00 of the new rate.
    assert {amount_of(line, "new") for line in plan.money[0].lines if line["figure"] == "shadow_amount"} == {11}
    assert verify_marts(home).differences == []


def test_plan_and_verify_work_on_a_copy_of_the_first_release_even_after_a_failed_build(settings, tmp_path):
    old = with_small_project(settings, tmp_path)
    with (old.dbt_project_dir / "dbt_project.yml").open("a") as config:
        config.write("on-run-end: create table public.once ()\n")
    settle(old)
    assert verify_marts(old).differences == []  # and the hook is not run again

    config = old.dbt_project_dir / "dbt_project.yml"
    config.write_text(config.read_text().replace("on-run-end", "# on-run-end"))
    write(old.dbt_project_dir, {"models/intermediate/touched.sql": "select nothing"})
    with pytest.raises(ShadowsettleError, match="nothing"):
        settle(old)
    write(old.dbt_project_dir, {"models/intermediate/touched.sql": "select 8::bigint as amount"})
    assert [each.name for each in make_plan(old).differences] == ["totals"]
    assert [each.name for each in verify_marts(old).differences] == ["marts.totals"]
    assert run(old, "table marts.totals") == [(7,)]
