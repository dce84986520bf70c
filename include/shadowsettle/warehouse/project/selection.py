"""Chooses the models that a change can reach."""

from collections.abc import Callable, Collection, Iterable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest
    from dbt.contracts.graph.nodes import ModelNode


def models_in(manifest: "Manifest") -> dict[str, "ModelNode"]:
    from dbt.contracts.graph.nodes import ModelNode

    return {key: node for key, node in manifest.nodes.items() if isinstance(node, ModelNode)}


def models_reached(manifest: "Manifest", source_tables: Collection[str]) -> list["ModelNode"]:
    """Everything downstream of the tables, and the tables that those read: they hold only one build's slice."""
    models = models_in(manifest)
    manifest.build_parent_and_child_maps()

    def children(key: str) -> list[str]:
        return [child for child in manifest.child_map[key] if child in models]

    def slices_read(key: str) -> list[str]:
        parents = (parent for parent in manifest.parent_map[key] if parent in models)
        return [parent for parent in parents if models[parent].config.materialized != "incremental"]

    sources = [key for key, source in manifest.sources.items() if source.name in source_tables]
    downstream = [key for key in _walk(sources, children) if key in models]
    tables = [key for key in downstream if _is_stored(models[key])]
    return [models[key] for key in sorted(_walk(tables, slices_read)) if _is_stored(models[key])]


def _buildable(manifest: "Manifest") -> dict[str, Any]:
    """The models and seeds."""
    return {key: node for key, node in manifest.nodes.items() if node.resource_type.value in ("model", "seed")}


def _downstream(manifest: "Manifest", starts: Iterable[str]) -> set[str]:
    """The models and seeds among these nodes and sources, and the models that read them or take a slice from them."""
    nodes = _buildable(manifest)
    ids = {node.name: key for key, node in nodes.items()}
    children: dict[str | None, list[str]] = {}
    for key, node in nodes.items():
        for parent in (*node.depends_on_nodes, ids.get(str(node.config.meta.get("slice")))):
            children.setdefault(parent, []).append(key)
    return _walk(starts, lambda key: children.get(key, [])) & nodes.keys()


def _is_stored(model: "ModelNode") -> bool:
    return model.config.materialized in ("table", "incremental")


def _walk(starts: Iterable[str], neighbours: Callable[[str], list[str]]) -> set[str]:
    seen = set(starts)
    waiting = list(seen)
    while waiting:
        found = set(neighbours(waiting.pop())) - seen
        seen |= found
        waiting.extend(found)
    return seen
