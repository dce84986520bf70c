"""Works out from the manifest which models hold only one build's slice, and which hold all of their rows."""

import re
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from shadowsettle.warehouse.project.selection import _buildable, models_in

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest
    from dbt.contracts.graph.nodes import ModelNode

COMMENTS = re.compile(r"\{#.*?#\}|--[^\n]*", re.DOTALL)
CHANGES_OF = re.compile(r"""\bchanges\(\s*(?:ref\(\s*["'](\w+)["']\s*\)\s*\))?""")


def is_mart(model: "ModelNode") -> bool:
    return model.config.schema == "unpublished" and model.config.materialized != "ephemeral"


def is_stored(model: "ModelNode") -> bool:
    return model.config.materialized in ("table", "incremental")


def is_incremental(model: "ModelNode") -> bool:
    return model.config.materialized == "incremental"


def is_sliced(model: "ModelNode") -> bool:
    """Whether a build replaces only a slice of the rows that the model keeps."""
    return "slice" in model.config.meta


def is_passing(model: "ModelNode") -> bool:
    """Whether the model is worked out afresh for its readers, so that they read whatever it does."""
    return not is_incremental(model) and not is_sliced(model)


def is_users_own(source: Any) -> bool:
    """No file or decision announces a change in such a source."""
    return source.source_name not in ("raw", "ops")


class Models:
    """The project's models by name, and the ways between them."""

    def __init__(self, manifest: "Manifest") -> None:
        self.manifest = manifest
        self._by_id = models_in(manifest)
        self.named = {model.name: model for model in self._by_id.values()}

    def parents(self, node: Any) -> list["ModelNode"]:
        return [self._by_id[key] for key in node.depends_on.nodes if key in self._by_id]

    def sources(self, node: Any) -> list[Any]:
        return [self.manifest.sources[key] for key in node.depends_on.nodes if key in self.manifest.sources]

    def read_by(self, nodes: Iterable[Any], through: Callable[["ModelNode"], bool]) -> list["ModelNode"]:
        """The models that the nodes read, directly or through models of the given kind."""
        found: dict[str, ModelNode] = {}
        waiting = list(nodes)
        while waiting:
            for parent in self.parents(waiting.pop()):
                if parent.name not in found:
                    found[parent.name] = parent
                    if through(parent):
                        waiting.append(parent)
        return [found[name] for name in sorted(found)]

    @cached_property
    def name_by_alias(self) -> dict[str, str]:
        """Each model's and seed's name, by the name of its table."""
        return {node.alias: node.name for node in _buildable(self.manifest).values()}

    @cached_property
    def changes_read(self) -> dict[str, set[str]]:
        """For each model that calls `changes()`, the models whose changes it reads."""
        found = {}
        for model in self.named.values():
            macros = [self.manifest.macros[key] for key in self._macros(model)]
            if any(macro.name == "changes" for macro in macros):
                texts = [model.raw_code, *(macro.macro_sql for macro in macros if macro.name != "changes")]
                names = set(CHANGES_OF.findall(COMMENTS.sub("", "\n".join(texts))))
                # Where the argument is not a plain ref(), it may be any incremental model that is read.
                possible = {parent.name for parent in self.parents(model) if is_incremental(parent)}
                found[model.name] = (names - {""}) | (possible if "" in names else set())
        return found

    @cached_property
    def key_lists(self) -> set[str]:
        """The models that say what is new in a build: every slice starts at one."""
        named = {str(model.config.meta.get("slice")) for model in self.named.values()} | {"int_files_added"}
        return {
            name for name in named | self.changes_read.keys() if name in self.named and is_passing(self.named[name])
        }

    def holds_slice(self, model: "ModelNode") -> bool:
        """Whether a reader finds only this build's slice there. A sliced mart is made whole for its readers."""
        return is_passing(model) and any(each.name in self.key_lists for each in self.with_inputs(model))

    def with_inputs(self, model: "ModelNode") -> list["ModelNode"]:
        return [model, *self.read_by([model], is_passing)]

    def code_of(self, model: "ModelNode") -> str:
        """The model's text and that of the macros that it calls, without comments."""
        texts = [model.raw_code, *(self.manifest.macros[key].macro_sql for key in sorted(self._macros(model)))]
        return COMMENTS.sub("", "\n".join(texts))

    def _macros(self, model: "ModelNode") -> set[str]:
        seen: set[str] = set()
        waiting = list(model.depends_on.macros)
        while waiting:
            key = waiting.pop()
            if key not in seen and key in self.manifest.macros:
                seen.add(key)
                waiting.extend(self.manifest.macros[key].depends_on.macros)
        return seen
