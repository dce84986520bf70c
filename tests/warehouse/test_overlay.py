"""A user's folder laid over a small project: what dbt is given, what is refused, and what an upgrade says."""

import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import yaml
from typer.testing import CliRunner

from databases import fresh_settings
from shadowsettle import __version__, bundled
from shadowsettle.backup.restore import restore_backup
from shadowsettle.backup.take import take_backup
from shadowsettle.cli import app
from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.project import _fingerprints
from shadowsettle.warehouse.project._overlay import project_folder
from shadowsettle.warehouse.project._overlay.files import read_folder
from shadowsettle.warehouse.project._overlay.parts import parts_of
from shadowsettle.warehouse.project._overlay.taking import release_of, take
from shadowsettle.warehouse.project.dbt import Project
from warehouse.small_project import run, with_small_project

RULE = "models/intermediate/pricing/rule.sql"
VAT = "{#- The rate of VAT. -#}\n{% macro vat() %}0.23{% endmacro %}\n"
MARTS = """
models:
  - name: totals
    description: Sums.
    config: {meta: {owner: us}}
    data_tests: [{grain: {arguments: {columns: [day]}}}, not_empty]
    columns: [{name: day, data_type: date}, {name: amount, data_type: integer, description: Net.}]
  - name: rule
unit_tests:
  - {name: rounds_up, model: rule, given: [], expect: {rows: [{amount: 1}]}}
"""
OURS = {
    "dbt_project.yml": f"name: shadowsettle\nversion: '{__version__}'\n",
    RULE: "-- One.\nselect 1 as amount, '--' as mark\n",
    "models/marts/totals.sql": "select 2\n",
    "models/marts/_marts.yml": MARTS,
    "macros/money.sql": VAT + "\n\n{% macro cents() %}2{% endmacro %}\n",
    "seeds/charges.csv": "scheme,charge,unit\nROI,energy,kWh\nROI,standing,day\n",
}


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())


@pytest.fixture
def home(tmp_path, monkeypatch):
    """Settings with no database, which the commands see too."""
    write(tmp_path / "ours", OURS)
    (tmp_path / "mine").mkdir()
    monkeypatch.chdir(tmp_path)
    for name, folder in {"HOME": "home", "DBT_PROJECT_DIR": "ours", "OVERLAY_DIR": "mine"}.items():
        monkeypatch.setenv(f"SHADOWSETTLE_{name}", folder)
    return Settings()


def composed(home, files):
    write(home.overlay_dir, files)
    return {path.as_posix(): content.decode() for path, content in read_folder(project_folder(home)).items()}


def call(*words, status=0):
    result = CliRunner().invoke(app, words, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.output


def test_a_model_replaces_ours_wherever_it_lies_and_leftovers_are_ignored(home):
    leftovers = ["models/.rule.sql.swp", "models/rule.sql~", "models/#rule.sql#", "models/rule.sql.orig", "Makefile"]
    files = dict.fromkeys([*leftovers, ".git/x.sql", "target/x.sql"], b"\xff") | {"models/rule.sql": "select 9"}
    assert composed(home, files) == OURS | {RULE: "select 9"}


def test_a_model_can_take_the_place_of_a_seed(home):
    assert "seeds/charges.csv" not in composed(home, {"models/staging/charges.sql": "select 9"})


def test_a_macro_replaces_only_its_namesake_though_the_files_share_a_name(home):
    mine = "{% macro vat() %}0.2{% endmacro %}"
    files = composed(home, {"macros/money.sql": mine})
    assert files["macros/money.overlay.sql"] == mine
    assert files["macros/money.sql"] == "\n\n\n\n{% macro cents() %}2{% endmacro %}\n"


def test_an_entry_is_laid_over_ours(home):
    mine = """
    models:
      - name: totals
        config: {meta: {team: ours}}
        tests: [{grain: {arguments: {columns: [day, site]}}}]
        columns: [{name: amount, data_type: numeric}, {name: site, data_type: text}]
    unit_tests: [{name: rounds_up, expect: {rows: [{amount: 2}]}}]
    """
    files = composed(home, {"models/mine.yml": mine})
    assert yaml.safe_load(files["models/marts/_marts.yml"]) == {"models": [{"name": "rule"}]}
    totals = {
        "name": "totals",
        "description": "Sums.",
        "config": {"meta": {"owner": "us", "team": "ours"}},
        "data_tests": ["not_empty", {"grain": {"arguments": {"columns": ["day", "site"]}}}],
        "columns": [
            {"name": "day", "data_type": "date"},
            {"name": "amount", "data_type": "numeric", "description": "Net."},
            {"name": "site", "data_type": "text"},
        ],
    }
    unit_test = {"name": "rounds_up", "model": "rule", "given": [], "expect": {"rows": [{"amount": 2}]}}
    assert yaml.safe_load(files["models/mine.yml"]) == {"models": [totals], "unit_tests": [unit_test]}


def test_added_rows_go_by_their_headings_and_follow_our_seed(home):
    files = composed(home, {"seeds/charges.extra.csv": '\ufeffcharge,scheme\r\n"a, b",ROI\r\n'})
    assert files == OURS | {"seeds/charges.csv": OURS["seeds/charges.csv"] + 'ROI,"a, b",\n'}
    write(home.dbt_project_dir, {"seeds/charges.csv": "scheme,new,charge\nNI,1,x\n"})
    assert composed(home, {})["seeds/charges.csv"] == 'scheme,new,charge\nNI,1,x\nROI,,"a, b"\n'


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("rule.sql", "select 1", "would not be used"),
        ("model/rule.sql", "select 1", "would not be used"),
        ("models/charges.csv", "a\n", "would not be used"),
        ("models/rule.sql.txt", "select 1", "would not be used"),
        ("macros/rule.sql", "select 1", "defines no macro"),
        ("macros/vat.sql", "{% macro vat() %}", "close tag"),
        ("models/marts/vat.sql", VAT, "only in macros/"),
        ("tests/rule.sql", "select 1", "would be run as a test"),
        ("models/rulle.sql", "select 1", "replaces no model"),
        ("models/rule.sql", b"select 1\n-- \xa3", "line 2: this is not UTF-8"),
        ("models/mine.yml", "models:\n  - name: a\n b: c\n", "line 3: this is not valid YAML"),
        ("models/mine.yml", "models: {name: totals}", "must be a list"),
        ("seeds/charges.csv", "a,b\n1\n", "line 2: it has 1 cells"),
        ("seeds/charge.extra.csv", "a\n", "no such seed"),
        ("seeds/charges.extra.csv", "scheme,units\n", 'line 1: the heading "units"'),
        ("seeds/charges.extra.csv", "scheme,charge\nNI,energy\nROI,energy\n", "line 3: the seed already has a row"),
    ],
)
def test_a_file_that_would_not_do_what_was_meant_is_refused_by_its_own_path(home, name, text, cause):
    with pytest.raises(ShadowsettleError, match=cause) as refusal:
        composed(home, {name: text})
    assert str(home.overlay_dir / name) in str(refusal.value)


def test_one_name_twice_a_whole_project_and_a_missing_folder_are_refused(home):
    with pytest.raises(ShadowsettleError, match=r"model:rule is in both .*old/rule\.sql and .*models/rule\.sql"):
        composed(home, {"models/rule.sql": "select 1", "models/old/rule.sql": "select 2"})
    with pytest.raises(ShadowsettleError, match="Give a whole project as dbt_project_dir"):
        composed(home, OURS)
    shutil.rmtree(home.overlay_dir)
    with pytest.raises(ShadowsettleError, match="mine is not a folder"):
        project_folder(home)
    assert "mine is not a folder" in call("status")


def test_a_folder_in_use_never_changes_and_goes_when_long_unused(home):
    write(home.overlay_dir, {"models/rule.sql": "select 8"})
    with ThreadPoolExecutor(6) as pool:
        (first,) = set(pool.map(project_folder, [home] * 6))
    assert list(first.parent.iterdir()) == [first]
    assert composed(home, {"models/rule.sql": "select 9"})[RULE] == "select 9"
    assert (first / RULE).read_text() == "select 8"
    os.utime(first, (0, 0))
    composed(home, {"models/rule.sql": "select 10"})
    assert not first.exists()
    assert len(list(first.parent.iterdir())) == 2


def test_what_is_taken_changes_nothing_and_is_never_overwritten(home):
    call("overlay", "init")
    call("overlay", "add", "rule", "vat", "rows:charges", "yaml:totals", "rounds_up")
    assert (home.overlay_dir / "macros/vat.sql").read_text() == VAT
    assert (home.overlay_dir / "seeds/charges.extra.csv").read_text() == "scheme,charge,unit\n"
    before, after = (
        {part.key: part.text for part in parts_of(read_folder(folder), folder)}
        for folder in (home.dbt_project_dir, project_folder(home))
    )
    assert before == after
    (home.overlay_dir / RULE).rename(home.overlay_dir / "models/rule.sql")
    with pytest.raises(UsageError, match=r"models/rule\.sql is already there"):
        call("overlay", "add", "rule")
    with pytest.raises(UsageError, match="The nearest are: totals"):
        call("overlay", "add", "total")


def test_an_upgrade_says_which_replaced_rules_we_changed_until_that_is_accepted(home):
    call("overlay", "add", "vat", "yaml:totals")
    composed(home, {"models/rule.sql": "select 9"})  # Copied by hand.
    reworded = {
        RULE: "{# Reworded. #}\nselect\n    1 as amount, /* and */ '--' as mark",
        "macros/money.sql": OURS["macros/money.sql"].replace("%}2", "%}3").replace("The rate", "Rate"),
        "models/marts/_marts.yml": MARTS.replace("Sums.", "Totals."),
    }
    write(home.dbt_project_dir, reworded)
    assert "replaces model:rule" in call("overlay", "status")
    assert "We have changed" not in call("status")

    write(home.dbt_project_dir, {RULE: OURS[RULE].replace("as mark", "as sign")})
    assert "your overlay replaces: model:rule. " in call("status")
    assert f"ours has changed since {__version__}" in call("overlay", "status", status=1)
    assert "\n-select 1 as amount, '--' as mark\n+select 1 as amount, '--' as sign\n" in call("overlay", "diff")
    call("overlay", "accept", "rule")
    assert "We have changed" not in call("status")
    assert composed(home, {})[RULE] == "select 9"


def test_an_upgrade_says_when_ours_has_gone_or_has_taken_a_users_name(home):
    composed(home, {RULE: "select 9", "models/marts/sites.sql": "select 1"})
    (home.dbt_project_dir / RULE).rename(home.dbt_project_dir / "models/marts/sites.sql")
    said = call("overlay", "status", status=1)
    assert "rule.sql\n           we no longer have it" in said
    assert "sites.sql\n           we now have one of this name" in said


def test_the_record_of_an_overlay_that_cannot_be_written_is_kept_in_the_home(home, monkeypatch):
    write_text = Path.write_text

    def on_a_read_only_mount(path, *arguments, **options):
        if path.is_relative_to(home.overlay_dir):
            raise PermissionError
        return write_text(path, *arguments, **options)

    monkeypatch.setattr(Path, "write_text", on_a_read_only_mount)  # Permissions would not stop root.
    composed(home, {RULE: "select 9"})
    write(home.dbt_project_dir, {RULE: "select 2"})
    assert "model:rule" in call("status")
    assert not (home.overlay_dir / "originals.json").exists()


def test_the_shipped_project_has_this_release_and_no_name_twice():
    shipped = bundled.folder("dbt_project")
    keys = [part.key for part in parts_of(read_folder(shipped), shipped)]
    assert release_of(shipped) == __version__
    assert {key for key in keys if keys.count(key) > 1} == set()


def test_a_copy_from_an_older_release_is_told_so_and_not_filled_with_new_files(home):
    assert "from release" not in call("status")
    write(home.dbt_project_dir, {"dbt_project.yml": "name: shadowsettle\n"})
    assert "is from release 0.1.0" in call("status")
    assert "left as it is" in call("copy", "dbt_project", "--to", "ours")
    assert len(read_folder(home.dbt_project_dir)) == len(OURS)


def test_an_older_copy_becomes_an_overlay_given_what_it_was_copied_from(home, tmp_path):
    old = OURS | {"dbt_project.yml": "name: shadowsettle\n", RULE: "select 0"}
    edits = {
        RULE: "select 9",
        "macros/money.sql": OURS["macros/money.sql"].replace("0.23", "0.2"),
        "seeds/charges.csv": OURS["seeds/charges.csv"] + "NI,rent,day\n",
    }
    write(tmp_path / "original", old)
    write(tmp_path / "copy", old | edits)
    (tmp_path / "copy/models/marts/totals.sql").unlink()
    with pytest.raises(UsageError, match="--original"):
        call("overlay", "from-copy", "copy")

    assert "model:totals was deleted" in call("overlay", "from-copy", "copy", "--original", "original", status=1)
    written = {path.as_posix(): text.decode() for path, text in read_folder(home.overlay_dir).items()}
    del written["originals.json"]
    assert written == {
        RULE: "select 9",
        "macros/vat.sql": VAT.replace("0.23", "0.2"),
        "seeds/charges.extra.csv": "scheme,charge,unit\nNI,rent,day\n",
    }
    assert call("overlay", "status", status=1).count("ours has changed since 0.1.0") == 1


def test_a_copy_of_this_release_becomes_an_overlay_of_its_one_edit(home, tmp_path):
    assert "shadowsettle overlay" in call("copy", "dbt_project")
    (edited,) = (tmp_path / "dbt_project").rglob("invoice_variances.sql")
    edited.write_text("select 1")
    assert ": 1.\n" in call("overlay", "from-copy", "dbt_project")
    assert [path.read_text() for path in home.overlay_dir.rglob("*.sql")] == ["select 1"]


@pytest.mark.parametrize(("name", "place"), [("determinants_own.csv", ", line 2"), ("determinants.extra.csv", "")])
def test_a_wrong_row_for_a_determinant_is_refused_by_the_users_file(settings, tmp_path, name, place):
    write(tmp_path, {f"seeds/{name}": "determinant,wording\nmine,Mine.\n"})
    with pytest.raises(ShadowsettleError, match=f"^{tmp_path}/seeds/{name}{place}: account_kinds is blank"):
        Project(settings.model_copy(update={"overlay_dir": tmp_path}), "marts")


def test_taking_shipped_rules_rebuilds_nothing_in_a_home_with_a_saved_parse(settings, tmp_path):
    before = _fingerprints.of_project(Project(settings, "marts"), settings)
    settings = settings.model_copy(update={"overlay_dir": tmp_path})
    take(settings, tmp_path, ["round_money", "yaml:invoice_variances", "source:raw", "int_line_results"])
    assert _fingerprints.of_project(Project(settings, "marts"), settings) == before


def test_a_backup_keeps_the_overlay_and_its_record(settings, server_url, tmp_path):
    write(tmp_path / "mine", {"models/marts/sites.sql": "select 1", "originals.json": "{}"})
    take_backup(settings.model_copy(update={"overlay_dir": tmp_path / "mine"}), tmp_path / "backup.zip")
    with fresh_settings(server_url, tmp_path / "home") as empty:
        restore_backup(empty, tmp_path / "backup.zip")
    assert Settings(home=empty.home).overlay_dir == empty.home / "overlay"
    assert read_folder(empty.home / "overlay") == read_folder(tmp_path / "mine")


def test_dbt_builds_with_the_overlay_and_its_errors_name_the_users_file(settings, tmp_path):
    mine = tmp_path / "mine"
    settings = with_small_project(settings, tmp_path).model_copy(update={"overlay_dir": mine})
    touched = "select {{ above_zero('sum(band)') }}::bigint as amount from {{ ref('bands') }}"
    write(mine, {"models/touched.sql": touched.replace("bands", "bends")})
    with pytest.raises(ShadowsettleError, match=rf"\({mine}/models/touched\.sql\) depends on a node named 'bends'"):
        settle(settings)

    files = {
        "models/touched.sql": touched,
        "seeds/bands.extra.csv": "band\n20\n",
    }
    write(mine, files)
    settle(settings)
    assert run(settings, "select amount from marts.totals") == [(21,)]

    files = {
        "macros/mine.sql": "{% macro above_zero(number) %}(2 * {{ number }}){% endmacro %}",
        "models/totals.sql": "select amount, 'mine' as origin from {{ ref('history') }}",
        "models/totals.yml": "models: [{name: totals, columns: [{name: origin, data_type: text}]}]",
    }
    write(mine, files)
    settle(settings)  # In the saved parse, that macro and that entry are still in our files.
    assert run(settings, "select amount, origin from marts.totals") == [(42, "mine")]
    assert settle(settings).build_id is None
