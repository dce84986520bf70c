"""Refuses, before anything is built, a model that would be right after a full build and wrong after a later one."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from shadowsettle.errors import ShadowsettleError
from shadowsettle.warehouse.builds.scope import LAYERS, LIVE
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
    from dbt.contracts.graph.manifest import Manifest
    from dbt.contracts.graph.nodes import ModelNode

MATERIALIZATIONS = ("table", "view", "ephemeral", "incremental")
AS_TABLE = "Give it {{ config(materialized='table') }}"
NOT_SQL = re.compile(r"\{\{-?\s*config\(.*?\}\}|/\*.*?\*/|'[^']*'", re.DOTALL)
BARE_NAME = re.compile(rf"""(?:\b({"|".join((LIVE, *LAYERS))})|\{{\{{\s*target\.schema\s*\}}\}})"?\."?(\w+)""")


def check(project: Project) -> None:
    """A copy of the project from before these rules is built as it always was."""
    if project.rules_format > 1 and (found := breaches(project.manifest)):
        listed = "".join(f"\n- {breach}" for breach in found)
        raise ShadowsettleError(
            f"These models would go wrong, so nothing was built. The marts are as they were.{listed}"
        )


def breaches(manifest: "Manifest") -> list[str]:
    models = Models(manifest)
    found = [
        f"{node.name} is a dbt snapshot, whose history a full build would drop. Keep it in a dbt project of your own."
        for node in manifest.nodes.values()
        if node.resource_type.value == "snapshot"
    ]
    for name, model in sorted(models.named.items()):
        rules = (_kind, _contract, _changes, _without_ref, _view_mart, _sliced if is_sliced(model) else _whole)
        found += [f"{name} {fault}" for rule in rules for fault in rule(models, model)]
    return found


def _kind(_: Models, model: "ModelNode") -> Iterator[str]:
    config, macros = model.config, {key.split(".")[-1] for key in model.depends_on.macros}
    if config.schema not in LAYERS:
        yield f"is set to schema {config.schema}, which builds do not keep. Remove `schema` from its config."
    if config.materialized not in MATERIALIZATIONS:
        yield f"is a {config.materialized}, which builds do not keep up to date. {AS_TABLE}."
    elif is_incremental(model) and (
        is_mart(model)
        or config.unique_key
        or config.incremental_strategy
        or ("is_incremental" in macros and "published_totals(" not in model.raw_code)  # A running total needs it.
    ):
        yield (
            "is incremental in dbt's usual way, which would miss corrections and withdrawals of earlier rows. "
            f"{AS_TABLE}, with no unique_key, strategy or is_incremental(). It is then worked out over all history."
        )


def _contract(_: Models, model: "ModelNode") -> Iterator[str]:
    if model.config.contract.enforced and not (model.columns and all(c.data_type for c in model.columns.values())):
        yield "enforces a contract. List each of its columns in YAML with a data_type, or remove `contract`."


def _changes(models: Models, model: "ModelNode") -> Iterator[str]:
    for name in sorted(models.changes_read.get(model.name, ())):
        other = models.named.get(name)
        if other is None or not is_incremental(other):
            yield f"reads changes() of {name}, but only an incremental model notes any. Name one that it reads."
        elif not other.config.meta.get("notes_changes", True):
            yield f"reads changes() of {name}, which notes none. Remove `notes_changes` from the meta of {name}."


def _without_ref(models: Models, model: "ModelNode") -> Iterator[str]:
    """Only ref() tells a build to run the model, and gives it that build's rows."""
    named = [(source.schema, source.identifier) for source in models.sources(model)]
    named += [
        (schema or LIVE, name) for schema, name in BARE_NAME.findall(NOT_SQL.sub("", models.code_of(model)).lower())
    ]
    for schema, name in sorted(set(named)):
        if schema in (LIVE, *LAYERS) and (other := models.name_by_alias.get(name)):
            yield f"would be a build behind, or never rebuilt, because it reads {schema}.{name}. Use ref('{other}')."


def _view_mart(models: Models, model: "ModelNode") -> Iterator[str]:
    if is_mart(model) and model.config.materialized == "view":
        read = [model, *models.read_by([model], lambda each: each.config.materialized == "ephemeral")]
        inlined = [each for each in read if each is model or each.config.materialized == "ephemeral"]
        seeds = [key.split(".")[-1] for each in inlined for key in each.depends_on.nodes if key.startswith("seed.")]
        work = [each.name for each in read if each.config.materialized != "ephemeral" and not is_mart(each)]
        if work or seeds:
            yield f"is a view, so it may read only marts and sources, not {', '.join(work + seeds)}. {AS_TABLE}."


def _whole(models: Models, model: "ModelNode") -> Iterator[str]:
    """What is kept with no slice is replaced whole, so all that it reads must be whole."""
    if not is_stored(model) or not (is_mart(model) or is_incremental(model)):
        return
    partial = [parent.name for parent in models.parents(model) if not is_mart(parent) and models.holds_slice(parent)]
    if model.name in models.changes_read:
        partial.append("changes()")
    if partial:
        yield (
            f"would shrink to the latest files' rows, because it reads {', '.join(partial)}, where each build leaves "
            "only its own slice. Read a mart or an incremental model instead, or add meta.slice and meta.slice_by."
        )


def _sliced(models: Models, model: "ModelNode") -> Iterator[str]:
    name, keys = model.config.meta["slice"], model.config.meta.get("slice_by")
    listing = models.named.get(str(name))
    is_kept = model.config.schema == "intermediate" if is_incremental(model) else is_mart(model) and is_stored(model)
    if not is_kept:
        yield "has meta.slice, which is for a table in models/marts or an incremental model in models/intermediate."
    elif not listing or (listing.config.schema, listing.config.materialized, listing.alias) != (
        "intermediate",
        "table",
        name,
    ):
        yield f"takes its slice from {name}. Add a table of that name to models/intermediate, listing the slice's keys."
    elif not keys or not isinstance(keys, list):
        yield f"has meta.slice but no key. Add meta.slice_by, a list of the columns that it shares with {name}."
    elif model.config.contract.enforced and (missing := [key for key in keys if key not in model.columns]):
        yield f"is sliced by {', '.join(missing)}, which it lacks. Add the column, or correct meta.slice_by."
    elif not _reads_slice(models, model, listing):
        yield f"does not read its slice. Join it to ref('{name}'), so that it selects the rows that are replaced."
    else:
        yield from _unfollowed(models, model, listing)


def _reads_slice(models: Models, model: "ModelNode", listing: "ModelNode") -> bool:
    """It is enough to read the lists of keys that the slice is made from."""
    read = {each.unique_id for each in models.with_inputs(model) if each.name in models.key_lists}
    return listing.unique_id in read or set(listing.depends_on.nodes or [""]) <= read


def _excused(model: "ModelNode") -> set[str]:
    reasons = model.config.meta.get("need_not_follow")
    return {name for name, reason in reasons.items() if reason} if isinstance(reasons, dict) else set()


def _unfollowed(models: Models, model: "ModelNode", listing: "ModelNode") -> Iterator[str]:
    """A change in what a sliced model reads must put the rows that it affects in the slice."""
    feeding = {each.name for each in models.with_inputs(listing) if is_passing(each)}
    followed = {name for each in feeding for name in models.changes_read.get(each, ())}

    def is_step(each: "ModelNode") -> bool:
        return is_passing(each) and each.name not in models.key_lists

    for reader in [model, *filter(is_step, models.read_by([model], is_step))]:
        way = "" if reader is model else f" (in {reader.name})"
        accounted_for = followed | _excused(listing) | _excused(model) | _excused(reader)
        for source in filter(is_users_own, models.sources(reader)):
            if source.name not in accounted_for:
                yield (
                    f"would go stale, because it reads your source {source.name}{way}, whose changes no slice can "
                    "follow. Remove meta.slice to work over all history. If earlier rows need not change, say why in "
                    f"{reader.name}: meta={{'need_not_follow': {{'{source.name}': 'the reason'}}}}."
                )
        for read in models.parents(reader):
            if is_mart(read) and is_sliced(read):
                yield (
                    f"has a slice and reads the mart {read.name}{way}, whose changes no slice can follow. "
                    "Read the incremental model behind that mart, or remove meta.slice to work over all history."
                )
            elif (
                is_incremental(read) and read.name not in accounted_for and read.config.meta.get("slice") not in feeding
            ):
                yield (
                    f"would go stale, because it reads {read.name}{way} and its slice does not follow that. Add the "
                    f"keys that changes(ref('{read.name}')) reaches to {listing.name}. If they are always there "
                    f"already, say why in {reader.name}: meta={{'need_not_follow': {{'{read.name}': 'the reason'}}}}."
                )
