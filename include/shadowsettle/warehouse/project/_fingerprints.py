"""A fingerprint of each model and seed, which changes whenever the same inputs could give it other rows or columns."""

import hashlib
import json
import os
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

from shadowsettle.settings import Settings
from shadowsettle.warehouse.project import _sql_text, _thorough, dbt, selection
from shadowsettle.warehouse.project._sql_text import WORD, Text

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest

BUILD_MODEL = "stg_ops__build"
IDLE_CONFIG = ("access", "docs", "group", "tags")
VARIABLE = re.compile(r"""\b(var|env_var) \( (?:["'](\w+)["'] [,)])?""")
BUILD_REF = re.compile(rf"""\{{\{{ ref \( ["']{BUILD_MODEL}["'] \) \}}\}}""")
STAR = re.compile(r"(?:select |distinct |[,)])\*", re.IGNORECASE)


def of_project(project: dbt.Project, settings: Settings) -> dict[str, str]:
    """By the unique id of each model, seed, project hook and test that builds run."""
    reader, manifest = _Reader(project, settings.rules), project.manifest
    hooks = {key: _digest(reader.statement(node)) for key, node in project_hooks(manifest).items()}
    tests = {key: _digest(reader.statement(node)) for key, node in _ordinary_tests(manifest).items()}
    # There is no telling which models depend on what a project hook does, such as defining a function.
    built = {key: _digest([reader.inputs(node), hooks]) for key, node in selection._buildable(manifest).items()}
    return built | hooks | tests


def project_hooks(manifest: "Manifest") -> dict[str, Any]:
    """Those of on-run-start and on-run-end."""
    return {key: node for key, node in manifest.nodes.items() if node.resource_type.value == "operation"}


def tests_due(
    manifest: "Manifest", present: Mapping[str, str], published: Mapping[str, str], remade: Collection[str]
) -> set[str]:
    """The ids of the tests that are new or differ, or that read a remade model."""
    return {
        key
        for key, test in _ordinary_tests(manifest).items()
        if present.get(key) != published.get(key) or any(parent in remade for parent in test.depends_on_nodes)
    }


def reached(manifest: "Manifest", present: Mapping[str, str], published: Mapping[str, str]) -> set[str]:
    """The ids of the models and seeds that are new or differ, and of every model downstream of them."""
    return selection._downstream(manifest, [key for key, value in present.items() if published.get(key) != value])


def reads_source(manifest: "Manifest", node: Any, schema: str, table: str) -> bool:
    sources = (manifest.sources[key] for key in node.depends_on_nodes if key in manifest.sources)
    return any((source.schema, source.identifier) == (schema, table) for source in sources)


def _ordinary_tests(manifest: "Manifest") -> dict[str, Any]:
    nodes = manifest.nodes.items()
    return {key: node for key, node in nodes if node.resource_type.value == "test" and _thorough.TAG not in node.tags}


def _digest(inputs: Any) -> str:
    return hashlib.sha256(json.dumps(inputs, default=str, sort_keys=True).encode()).hexdigest()[:20]


class _Reader:
    def __init__(self, project: dbt.Project, rules: Mapping[str, Any]) -> None:
        self._project, self._manifest, self._rules = project, project.manifest, rules
        self._variables = project._variables()
        self._macros: dict[str, list[Any]] = defaultdict(list)
        built_in = set()
        for macro in sorted(self._manifest.macros.values(), key=lambda macro: macro.unique_id):
            name = macro.name.rpartition("__")[2]  # postgres__x is called as x
            if macro.package_name in ("dbt", "dbt_postgres"):
                built_in.add(name)
            else:
                for called_as in {name, macro.name}:
                    self._macros[called_as].append(macro)
        # dbt itself may call a macro that replaces one of its own, for any model.
        self._replaced = {name for name in built_in & self._macros.keys() if not name.startswith("materialization_")}

    def inputs(self, node: Any) -> dict[str, Any]:
        config = {name: value for name, value in node.config.to_dict().items() if name not in IDLE_CONFIG}
        hooks = [hook.sql for hook in (*node.config.pre_hook, *node.config.post_hook)]
        own = [_sql_text.read(text) for text in (node.raw_code, config.get("sql_header") or "", *hooks)]
        macros = self._macros_used(node, own)
        quoted = {name for text in (*own, *macros.values()) for name in text.quoted_names}
        in_strings = self._called(quoted)
        texts = [text.bare for text in own]
        texts += [text.exact if key in in_strings else text.bare for key, text in sorted(macros.items())]
        sources = [self._manifest.sources.get(key) for key in sorted(node.depends_on_nodes)]
        is_seed = node.resource_type.value == "seed"
        return {
            "version": dbt._WORK_VERSION,
            "relation": [node.schema, node.alias],
            "texts": texts,
            "rows": (self._project._directory / node.original_file_path).read_bytes().hex() if is_seed else None,
            "config": config,
            "contract": _contract(node),
            "parents": sorted(node.depends_on_nodes),
            "sources": [(source.schema, source.identifier) for source in sources if source],
            "variables": self._variables_read(texts),
            "settings": {name: self._rules[name] for name in self._settings_read(node, texts)},
            "holidays": reads_source(self._manifest, node, "ops", "bank_holidays") and version("holidays"),
        }

    def statement(self, node: Any) -> list[Any]:
        """The inputs of a test or a project hook."""
        arguments = getattr(getattr(node, "test_metadata", None), "kwargs", {})
        own = [_sql_text.read(text) for text in (node.raw_code, *map(str, arguments.values()))]
        macros = self._macros_used(node, own)
        texts = [text.bare for text in (*own, *(macros[key] for key in sorted(macros)))]
        config = node.config.to_dict() if node.resource_type.value == "test" else None
        return [sorted(texts), config, self._variables_read(texts)]

    def _macros_used(self, node: Any, own: Iterable[Text]) -> dict[str, Text]:
        """dbt lists only the macros that it met while parsing, so any that a tag names is counted too."""
        names = {name for text in own for name in text.names} | {key.split(".")[-1] for key in node.depends_on.macros}
        if node.config.materialized != "ephemeral" and node.resource_type.value != "operation":
            names |= {f"materialization_{node.config.materialized}_{adapter}" for adapter in ("postgres", "default")}
        return self._called(names | self._replaced)

    def _called(self, names: Iterable[str]) -> dict[str, Text]:
        found: dict[str, Text] = {}
        waiting = list(names)
        while waiting:
            for macro in self._macros.get(waiting.pop(), ()):
                if macro.unique_id not in found:
                    found[macro.unique_id] = _sql_text.read(macro.macro_sql)
                    waiting.extend(found[macro.unique_id].names)
        return found

    def _variables_read(self, texts: Iterable[str]) -> dict[str, Any]:
        """dbt_project.yml may give a variable for the whole project, or under the name of a package."""
        scopes = [self._variables, *(value for value in self._variables.values() if isinstance(value, dict))]
        values: dict[str, Any] = {}
        for function, name in {found for text in texts for found in VARIABLE.findall(text)}:
            if function == "var":
                value = [scope[name] for scope in scopes if name in scope] if name else self._variables
                values[f"var {name}"] = value
                names = dbt._ENV_VAR.findall(json.dumps(value, default=str).encode())
                values |= {f"env_var {each.decode()}": os.environ.get(each.decode()) for each in names}
            else:
                values[f"env_var {name}"] = os.environ.get(name) if name else dict(os.environ)
        return values

    def _settings_read(self, node: Any, texts: list[str]) -> Iterable[str]:
        """The build's model passes each setting on under its own name, so a model that never names one ignores it."""
        if node.name == BUILD_MODEL:
            rest = re.sub(r"settings ->> '(\w+)'(?:(?!\bas |settings).)*\bas \1\b", "", " ".join(texts))
            return self._rules if "settings" in WORD.findall(rest) or STAR.search(rest) else ()
        if reads_source(self._manifest, node, "ops", "builds") or any(map(_takes_whole_build, texts)):
            return self._rules
        return self._rules.keys() & set(WORD.findall(" ".join(texts).lower()))


def _takes_whole_build(text: str) -> bool:
    """Whether it may read the build's columns without naming them, as `build.*` and `to_jsonb(build)` do."""
    if BUILD_MODEL not in text:
        return False
    is_named_in_jinja = BUILD_MODEL in BUILD_REF.sub("", text)  # Then there is no telling which query reads it.
    sql = BUILD_REF.sub(BUILD_MODEL, text).lower()
    aliases = "|".join({"build", BUILD_MODEL, *re.findall(rf"{BUILD_MODEL} (?:as )?(\w+)", sql)})
    if re.search(rf"\b(?:{aliases})\.\*|(?:[(,]|select |table )(?:{aliases})(?:[),:]| as | from |$)", sql):
        return True
    return any(is_named_in_jinja or BUILD_MODEL in _rest_of_query(sql[star.end() :]) for star in STAR.finditer(sql))


def _rest_of_query(sql: str) -> str:
    """Up to the bracket that closes the query."""
    depth = 0
    for bracket in re.finditer(r"[()]", sql):
        depth += 1 if bracket.group() == "(" else -1
        if depth < 0:
            return sql[: bracket.start()]
    return sql


def _contract(node: Any) -> list[Any]:
    if not node.config.contract.enforced:
        return []
    columns = [(column.name, column.data_type, column.constraints) for column in node.columns.values()]
    return [columns, getattr(node, "constraints", None)]
