"""Lets a model that knows nothing of slices read the marts whole.

In an update, dbt builds only the slice of a sliced mart. Where a model of the build reads such a mart, the published
rows outside the slice are put in a child table, which Postgres reads with its parent. The child goes when dbt ends.
The shipped models read no mart, so none of this happens for them.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

import psycopg
from psycopg.sql import SQL, Identifier

from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds import _ownership
from shadowsettle.warehouse.builds.scope import LIVE
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.project import _thorough
from shadowsettle.warehouse.project._model_kinds import (
    Models,
    is_incremental,
    is_mart,
    is_passing,
    is_sliced,
    is_stored,
    is_users_own,
)
from shadowsettle.warehouse.project.dbt import Project

if TYPE_CHECKING:
    from dbt.contracts.graph.nodes import ModelNode

# Every build adds to these lists, but is not said to: nearly every model looks up its own rows' files there.
REGISTERS = ("stg_ops__files", "stg_ops__decisions")
REGISTER = r"""(?:ref\(\s*["']stg_ops__|source\(\s*["']ops["']\s*,\s*["'])(?:files|decisions)["']\s*\)"""
LOOK_UP = re.compile(
    rf"(?<!right )(?<!full )(?<!outer )\bjoin \{{\{{ ?{REGISTER} ?\}}\}} (?:as )?(?:\w+ )?"
    r"(?:on [\w.]+ = (?:\w+\.)?|using ?\()(?:file_id|decision_id)\b"
)


def with_readers(project: Project, reached: Sequence["ModelNode"]) -> list["ModelNode"]:
    """Adds to an update's models those that no new file announces, and the views that must be made again for them."""
    if project.rules_format < 2:
        return list(reached)
    models = Models(project.manifest)
    chosen = {model.name for model in reached}
    if unannounced := {name for name, model in models.named.items() if _changes_unannounced(models, model)}:
        for name, model in models.named.items():
            if is_stored(model) and unannounced & {each.name for each in models.read_by([model], lambda _: True)}:
                chosen.add(name)
        chosen |= {name for name in unannounced if is_stored(models.named[name])}
    newest = set(chosen)
    while newest:
        readers = [models.named[name] for name in newest]
        inputs = models.read_by(readers, lambda each: not is_incremental(each))
        needed = {
            read.name for read in inputs if read.config.materialized == "table" or _goes_with_a_table(models, read)
        }
        newest = (needed | {model.config.meta["slice"] for model in readers if is_sliced(model)}) - chosen
        chosen |= newest
    return sorted((models.named[name] for name in chosen), key=lambda model: model.unique_id)


@contextmanager
def made_whole(settings: Settings, project: Project, running: Sequence["ModelNode"]) -> Iterator[None]:
    """While dbt runs these models as an update of the live marts, the sliced marts that they read are whole."""
    from dbt.artifacts.resources.v1.config import Hook

    marts = _read_whole(Models(project.manifest), running) if project.rules_format > 1 else []
    if not marts:
        yield
        return
    rests = [(mart.schema, f"{mart.alias[:57]}__rest") for mart in marts]
    with connect(settings) as connection:
        connection.execute(_ownership.NOTE, [list(column) for column in zip(*rests, strict=True)])
    for mart, (_, rest) in zip(marts, rests, strict=True):
        hook = Hook(sql=f"{{{{ add_published_rows('{LIVE}', '{rest}') }}}}")
        mart.config.post_hook = [*mart.config.post_hook, hook]
    try:
        yield
    finally:
        for mart in marts:
            mart.config.post_hook.pop()
        with suppress(ShadowsettleError, psycopg.Error), connect(settings) as connection:
            connection.execute(SQL("drop table if exists {}").format(SQL(", ").join(Identifier(*r) for r in rests)))
            _ownership.forget_missing(connection)


def _read_whole(models: Models, running: Sequence["ModelNode"]) -> list["ModelNode"]:
    """A test that compares a mart with a whole model, as `relationships` may, needs the mart whole too."""
    names = {model.name for model in running}
    tests = [
        node
        for node in models.manifest.nodes.values()
        if node.resource_type.value == "test"
        and _thorough.TAG not in node.tags
        and len(parents := models.parents(node)) > 1
        and all(parent.name in names for parent in parents)
        and not any(map(models.holds_slice, parents))
        and len({parent.config.meta.get("slice") for parent in parents}) > 1
    ]
    return [read for read in models.read_by([*running, *tests], is_passing) if is_mart(read) and is_sliced(read)]


def _changes_unannounced(models: Models, model: "ModelNode") -> bool:
    """A mart that reads a source itself may read the list of files or builds. A user's own source changes unseen."""
    sources = models.sources(model)
    if is_mart(model) and not is_sliced(model):
        is_about_the_build = [parent.name for parent in models.parents(model)] == ["stg_ops__build"]
        return bool(sources) or is_about_the_build or _lists_a_register(models, model)
    return any(map(is_users_own, sources)) or _lists_a_register(models, model)


def _lists_a_register(models: Models, model: "ModelNode") -> bool:
    """Whether it reads the files or decisions other than by joining its own rows to them by id."""
    read = {parent.name for parent in models.parents(model)} | {f"stg_ops__{s.name}" for s in models.sources(model)}
    if model.name in REGISTERS or read.isdisjoint(REGISTERS):
        return False
    code = " ".join(models.code_of(model).lower().split())
    is_looking_up = LOOK_UP.search(code) and not re.search(REGISTER, LOOK_UP.sub("", code))
    return not (is_looking_up or is_sliced(model) or models.holds_slice(model))


def _goes_with_a_table(models: Models, model: "ModelNode") -> bool:
    """A view is dropped whenever a table under it is made again."""
    return model.config.materialized == "view" and any(
        read.config.materialized == "table" for read in models.read_by([model], lambda each: not is_stored(each))
    )
