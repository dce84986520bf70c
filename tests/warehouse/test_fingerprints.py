"""Which models of the shipped rules an edit reaches. Nothing is built."""

import pytest

from shadowsettle.warehouse.builds import _beside
from shadowsettle.warehouse.project import _fingerprints, _sql_text, dbt, selection


@pytest.fixture(scope="module")
def project(module_settings):
    return dbt.Project(module_settings, "marts")


@pytest.fixture(scope="module")
def rebuilt(project, module_settings):
    """Gives the names of the models that would be built again, as the project and these settings now stand."""
    published = _fingerprints.of_project(project, module_settings)

    def names(**rules):
        present = _fingerprints.of_project(project, module_settings.model_copy(update=rules))
        keys = _beside.needed(project.manifest, _fingerprints.reached(project.manifest, present, published))
        return {project.manifest.nodes[key].name for key in keys}

    return names


def meter_data(project):
    """The models that work out interval data and net demand."""
    models = selection.models_in(project.manifest).values()
    found = [model for model in models if {"intervals", "net_demand"} & set(model.fqn[:-1])]
    return {model.name for model in found if model.config.materialized in ("table", "incremental")}


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("select a, b from t", "-- It's plain.\nselect\n    a,\n    b  /* both */\nfrom t\n"),
        ("select {{ f('a',1) }}", "{# why #}select {{f( 'a', 1 )}}"),
        ("select '--' as a", "select '--' as a -- dashes"),
    ],
)
def test_comments_and_layout_do_not_count(one, other):
    assert _sql_text.read(one).bare == _sql_text.read(other).bare


@pytest.mark.parametrize(
    "template",
    [
        "select 'a@b'",
        "select '-- a@b'",
        'select "a@b"',
        "select $$a@b$$",
        r"select E'\' a@b \''",
        "select {{ f('a@b') }}",
        "-- {{ config(alias='a@b') }}\nselect 1",
        "{% set words %}a@b{% endset %} select '{{ words }}'",
        "select {% if x %}'a{% else %}'b{% endif %} c@d' as e, 'f",
    ],
)
def test_layout_counts_in_a_string(template):
    assert _sql_text.read(template.replace("@", " ")).bare != _sql_text.read(template.replace("@", "  ")).bare


def test_no_pricing_rule_reaches_interval_data_or_net_demand(project):
    """int_unit_days_billed prices nothing: it lists the days for which net demand is wanted."""
    models = selection.models_in(project.manifest)
    rules = [key for key, model in models.items() if {"pricing", "determinants"} & set(model.fqn)]
    rules.remove("model.shadowsettle.int_unit_days_billed")
    remade = selection._downstream(project.manifest, rules)
    keys = _beside.needed(project.manifest, remade | _fingerprints.tests_due(project.manifest, {}, {}, remade))
    assert {"int_interval_versions", "int_net_demand"} <= meter_data(project)
    assert "model.shadowsettle.invoice_variances" in keys
    assert not {project.manifest.nodes[key].name for key in keys} & meter_data(project)


def test_a_setting_reaches_only_the_models_that_read_it(project, rebuilt):
    names = rebuilt(tolerance=5)
    assert {"invoice_variances", "emr_lines"} <= names
    assert not names & meter_data(project)


@pytest.mark.parametrize(
    ("sql", "reads_all"),
    [
        ("select * from @", True),
        ("select b.* from t cross join @ as b", True),
        ("select to_jsonb(b) from @ as b", True),
        ("with t as (select * from u) select t.*, b.as_of from t cross join @ as b", False),
    ],
)
def test_a_model_that_takes_the_whole_build_reads_every_setting(sql, reads_all):
    text = _sql_text.read(sql.replace("@", "{{ ref('stg_ops__build') }}")).bare
    assert _fingerprints._takes_whole_build(text) == reads_all


def test_a_macro_reaches_the_models_that_use_it(project, rebuilt, monkeypatch):
    macro = project.manifest.macros["macro.shadowsettle.remove_slice"]  # which only the materialisation calls
    monkeypatch.setattr(macro, "macro_sql", macro.macro_sql.replace("delete from", "delete from only"))
    assert "int_interval_versions" in rebuilt()


def test_a_new_determinant_reaches_pricing(project, rebuilt, monkeypatch):
    monkeypatch.setattr(project, "_passed_variables", lambda: {"determinants": ["peak"]})
    names = rebuilt()
    assert "int_runs_priced" in names
    assert not names & meter_data(project)


def test_new_bank_holidays_reach_gb_alone(project, rebuilt, monkeypatch):
    monkeypatch.setattr(_fingerprints, "version", lambda _: "99")
    names = rebuilt()
    assert "emr_findings" in names
    assert not names & meter_data(project)


def test_a_variable_of_the_environment_is_an_input(project, module_settings, monkeypatch):
    key = "model.shadowsettle.billing_cycles"
    monkeypatch.setattr(project.manifest.nodes[key], "raw_code", "select {{ env_var('GRACE_DAYS', 1) }}")
    before = _fingerprints.of_project(project, module_settings)
    monkeypatch.setenv("GRACE_DAYS", "2")
    after = _fingerprints.of_project(project, module_settings)
    assert [each for each in after if after[each] != before[each]] == [key]
