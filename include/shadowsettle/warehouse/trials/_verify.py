"""`verify`: a build from nothing beside the live marts, held against them and against the work tables."""

from dataclasses import dataclass
from typing import Any

from psycopg.sql import Identifier

from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds import _beside
from shadowsettle.warehouse.builds.scope import LIVE
from shadowsettle.warehouse.trials import _comparison, _edits, _workspace
from shadowsettle.warehouse.trials._inputs import Published
from shadowsettle.warehouse.trials._workspace import SCRATCH, TrialProject, is_mart


@dataclass(frozen=True)
class Verification:
    published: Published
    is_edited: bool
    mart_count: int
    work_table_count: int
    differences: list[_comparison.Difference]
    failed_tests: list[str]


def verify_marts(settings: Settings) -> Verification:
    """Uses the files, decisions and settings of the last published build, so that nothing newer is a difference."""
    with _workspace.scratch(settings, is_as_published=True) as inputs:
        project = TrialProject(settings, SCRATCH)
        edits = _edits.since_published(settings, project, inputs)
        _workspace.keep_no_failures(project.manifest)
        beside = _workspace.prepare(project, inputs, None)
        _workspace.build(project, inputs, beside, "Building from nothing", edits.settled_hooks)
        failed_tests = _failed_tests(project, beside)
        marts = [node for node in beside.nodes if is_mart(node)]
        # A fault in one of these reaches the marts only when a later build reads it.
        work = [node for node in beside.nodes if _beside._is_whole(node) and not is_mart(node)]
        work = [] if inputs.published.is_work_ahead else work
        grains, differences = _comparison.grains(project.manifest), []
        for node in [*marts, *work]:
            name = (LIVE if is_mart(node) else project.manifest.nodes[node.unique_id].schema, node.alias)
            old, new = Identifier(*name), Identifier(node.schema, node.alias)
            grain = grains.get(node.unique_id, ())
            if difference := _comparison.compare(inputs.connection, ".".join(name), old, new, grain):
                differences.append(difference)
    return Verification(inputs.published, edits.are_rules_edited, len(marts), len(work), differences, failed_tests)


def _failed_tests(project: TrialProject, beside: _beside.Beside) -> list[str]:
    """Runs the thorough tests and the unit tests that an ordinary build leaves out."""
    failures = []

    def note(event: Any) -> None:
        if event.info.name == "NodeFinished" and event.data.run_result.status in ("error", "fail"):
            failures.append(f"{event.data.node_info.node_name}: {event.data.run_result.message.strip()}")

    try:
        project.invoke(
            ["test", "--no-write-json", "--select", "tag:thorough", "test_type:unit"], beside.manifest, [note]
        )
    except ShadowsettleError:
        if not failures:
            raise
    return sorted(failures)
