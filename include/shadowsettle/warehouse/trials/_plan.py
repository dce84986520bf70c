"""`plan`: builds what a change reaches beside the live marts, and compares the two."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import psycopg
from psycopg.sql import Identifier

from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds import _beside, _ownership
from shadowsettle.warehouse.builds.scope import LIVE
from shadowsettle.warehouse.project import _slice_rules, selection
from shadowsettle.warehouse.trials import _comparison, _edits, _money, _repricing, _workspace
from shadowsettle.warehouse.trials._files import TriedFile, try_files
from shadowsettle.warehouse.trials._inputs import Published, columns_of
from shadowsettle.warehouse.trials._workspace import SCRATCH, TrialProject, is_mart


@dataclass
class Plan:
    published: Published
    edits: _edits.Edits
    files: list[TriedFile]
    repricing: _repricing.Repricing | None = None
    future_rows: list[_repricing.FutureRows] = field(default_factory=list)
    built_count: int = 0
    differences: list[_comparison.Difference] = field(default_factory=list)
    money: list[_money.Movements] = field(default_factory=list)
    uncompared: dict[str, str] = field(default_factory=dict)  # marts that hold money, each with the reason


def make_plan(settings: Settings, paths: Sequence[Path] = (), reprice_as_of: date | None = None) -> Plan:
    """Holds the rules, the settings and these files against the last published build. Waiting files are left out."""
    with _workspace.scratch(settings) as inputs:
        files = try_files(settings, inputs, paths) if paths else []
        tables = {table for file in files for table in file.tables}
        project = TrialProject(settings, SCRATCH)
        _slice_rules.check(project)
        manifest = project.manifest
        edits = _edits.since_published(settings, project, inputs)
        plan = Plan(inputs.published, edits, files)
        starts = [key for key, source in manifest.sources.items() if source.identifier in tables]
        if reprice_as_of:
            plan.repricing = _repricing.Repricing(reprice_as_of, _repricing.schemes_in(inputs, files))
            starts.append(_repricing.stretch_rates(list(selection.models_in(manifest).values()), plan.repricing))
        else:
            plan.future_rows = list(filter(None, (_repricing.future_rows(inputs, file) for file in files)))
        reached = edits.reached | selection._downstream(manifest, starts)
        _workspace.keep_no_failures(manifest)
        is_all = (reached or edits.tests) and plan.published.is_work_ahead
        beside = _workspace.prepare(project, inputs, None if is_all else reached, edits.tests)
        _workspace.build(project, inputs, beside, "Building beside the marts", edits.settled_hooks)
        plan.built_count = sum(bool(node.relation_name) for node in beside.nodes)
        _compare(plan, inputs.connection, beside, reached)
    return plan


def _compare(plan: Plan, connection: psycopg.Connection, beside: _beside.Beside, reached: Collection[str]) -> None:
    marts = [node for node in beside.nodes if is_mart(node) and node.unique_id in reached]
    grains = _comparison.grains(beside.manifest)
    remade = {node.alias: Identifier(node.schema, node.alias) for node in marts}
    for node in marts:
        old, grain = Identifier(LIVE, node.alias), grains.get(node.unique_id, ())
        if difference := _comparison.compare(connection, node.alias, old, remade[node.alias], grain):
            plan.differences.append(difference)
    removed = _removed_marts(connection, beside)
    for name in removed:
        count = _comparison.row_count(connection, Identifier(LIVE, name))
        plan.differences.append(_comparison.Difference(name, old_row_count=count))
    for ledger in _money.LEDGERS:
        if ledger.mart in removed:
            plan.uncompared[ledger.mart] = "these rules do not have that mart"
        elif ledger.mart not in remade or not columns_of(connection, Identifier(LIVE, ledger.mart)):
            continue
        elif lacking := _money.lacks(connection, ledger, remade[ledger.mart]):
            plan.uncompared[ledger.mart] = f"it lacks {', '.join(lacking)}"
        elif (movements := _money.movements(connection, ledger, remade[ledger.mart])).lines:
            plan.money.append(movements)


def _removed_marts(connection: psycopg.Connection, beside: _beside.Beside) -> list[str]:
    """A mart stays in `marts` after its model has gone, but only one of the last build's has a work table too."""
    made = {(each.schema, each.name) for each in _ownership.made(connection)}
    kept = {node.alias for node in beside.manifest.nodes.values() if is_mart(node)}
    return sorted(
        name for schema, name in made if schema == LIVE and ("unpublished", name) in made and name not in kept
    )
