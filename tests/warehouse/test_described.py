"""The dbt project says what each of its parts holds, and who reads the marts."""

import pytest

from shadowsettle.warehouse.builds.scope import LIVE
from shadowsettle.warehouse.project import dbt
from shadowsettle.warehouse.project._thorough import TAG, without_thorough_tests
from shadowsettle.warehouse.project.selection import models_in
from warehouse.marts_read import PACKAGE, marts_read

# The rows of these have no key. Each description says why, and another test says what holds instead.
WITHOUT_A_KEY = {
    "int_line_results",
    "int_operator_quarter_hours",
    "int_read_spans",
    "int_run_channels",
    "int_run_reads",
    "int_stale_messages",
}


@pytest.fixture(scope="module")
def manifest(module_settings):
    return dbt.Project(module_settings, LIVE).manifest


def models_of(manifest, *layers):
    return [model for model in models_in(manifest).values() if model.fqn[1] in layers]


def thorough_tests_of(manifest):
    found = {}
    for node in manifest.nodes.values():
        if TAG in node.tags and getattr(node, "test_metadata", None):
            found.setdefault(node.attached_node, set()).add(node.test_metadata.name)
    return found


def test_every_model_seed_source_and_exposure_is_described(manifest):
    built = [node for node in manifest.nodes.values() if node.resource_type in ("model", "seed")]
    parts = [*built, *manifest.sources.values(), *manifest.exposures.values()]
    assert [part.name for part in parts if not part.description.strip()] == []
    assert {source.source_name for source in manifest.sources.values() if not source.source_description} == set()


def test_descriptions_before_the_marts_start_with_the_grain(manifest):
    parts = [*models_of(manifest, "staging", "intermediate"), *manifest.sources.values()]
    assert [part.name for part in parts if not part.description.startswith("One row per ")] == []


def test_every_model_before_the_marts_has_a_thorough_test_of_its_grain(manifest):
    tests = thorough_tests_of(manifest)
    models = models_of(manifest, "staging", "intermediate")
    assert [model.name for model in models if model.unique_id not in tests] == []
    assert {model.name for model in models if "grain" not in tests[model.unique_id]} == WITHOUT_A_KEY


def test_an_ordinary_build_keeps_all_but_the_thorough_tests(manifest):
    pruned = without_thorough_tests(manifest)
    left_out = [node for key, node in manifest.nodes.items() if key not in pruned.nodes]
    assert {(node.resource_type, TAG in node.tags) for node in left_out} == {("test", True)}
    assert "grain_invoice_variances_line_id" in {node.name for node in pruned.nodes.values()}
    assert not [node for node in pruned.nodes.values() if TAG in node.tags]
    assert not pruned.unit_tests


def test_each_exposure_lists_the_marts_that_its_code_reads(manifest):
    marts = [model.name for model in models_of(manifest, "marts")]
    exposures = manifest.exposures.values()
    listed = {exposure.name: {ref.name for ref in exposure.refs} for exposure in exposures}
    assert listed == {exposure.name: marts_read(exposure.config.meta["code"], marts) for exposure in exposures}
    assert "invoice_variances" in listed["desk"]


def test_no_code_reads_a_mart_without_an_exposure(manifest):
    marts = [model.name for model in models_of(manifest, "marts")]
    exposed = {exposure.config.meta["code"].partition("/")[0] for exposure in manifest.exposures.values()}
    # Landing comes before any build, and its queries give their own steps names such as `files`.
    folders = {path.name for path in PACKAGE.iterdir() if path.is_dir()} - exposed - {"landing"}
    assert {folder: found for folder in folders if (found := marts_read(folder, marts))} == {}
