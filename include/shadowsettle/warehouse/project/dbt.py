"""Calls dbt on the project, for one set of marts."""

import atexit
import gc
import hashlib
import json
import os
import re
import shutil
import threading
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import yaml

from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds.scope import LIVE
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.project import _dbt_surroundings, parse_cache
from shadowsettle.warehouse.project._determinants import determinant_variables
from shadowsettle.warehouse.project._overlay import discard_parse_if_rearranged, project_folder, with_users_paths
from shadowsettle.warehouse.project._thorough import without_thorough_tests

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest

PROJECT_PARTS = ("macros", "models", "seeds")
PARSED_PARTS = (*PROJECT_PARTS, "tests")
ANY_DATABASE = "any_database"
ANY_SNAPSHOT = "any_snapshot"
BUILD_FLAGS = ("--fail-fast", "--no-write-json", "--no-populate-cache")
# These test the rules and not the day's files, so an ordinary build does not wait for them.
_WITHOUT_THOROUGH_TESTS = ("--exclude", "tag:thorough", "--exclude-resource-type", "unit_test")
PASSED_THROUGH = ("sslmode", "sslcert", "sslkey", "sslrootcert")
# Raising this makes every home's next build a full one. Before 2, a DBT_ variable could spoil the work schemas.
_WORK_VERSION = 2
_ENV_VAR = re.compile(rb"""env_var\(\s*\\?["'](\w+)""")
# The macro note_rows() sends this, because the driver counts only the rows of a model's last statement.
_ROWS_NOTICE = re.compile(r"(\S+) wrote (\d+) rows")

# Python would spend a second collecting dbt's objects as the process ends.
atexit.register(gc.freeze)


def fingerprint(settings: Settings) -> str:
    """Changes whenever the same files could give other marts: an edited project, rule setting or holiday list."""
    project = project_folder(settings)
    if not (project / "dbt_project.yml").is_file():
        raise ShadowsettleError(f"{project} is not a dbt project: it has no dbt_project.yml.")
    rules = json.dumps(settings.rules, default=str, sort_keys=True)
    parts = PARSED_PARTS if _rules_format(project) > 1 else PROJECT_PARTS  # An edit to an old copy is a full build.
    return _digest(project, parts, f"{rules} {version('holidays')} {_WORK_VERSION}")


def _declared_variables(project: Path) -> dict[str, Any]:
    try:
        return dict(yaml.safe_load((project / "dbt_project.yml").read_bytes())["vars"])
    except (OSError, yaml.YAMLError, LookupError, TypeError, ValueError):
        return {}  # If the file is at fault, dbt says how when it parses.


def _rules_format(project: Path) -> int:
    """1 for a copy of the rules from before they stated a format."""
    stated = _declared_variables(project).get("rules_format")
    return stated if isinstance(stated, int) else 1


def _digest(project: Path, parts: Iterable[str], salt: str) -> str:
    digest = hashlib.sha256(salt.encode())
    paths = [path for part in parts for path in (project / part).rglob("[!.]*") if path.is_file()]
    for path in [project / "dbt_project.yml", *sorted(paths)]:
        content = path.read_bytes()
        digest.update(path.relative_to(project).as_posix().encode() + b"\0" + content)
        for name in _ENV_VAR.findall(content):
            digest.update(repr(os.environ.get(name.decode())).encode())
    return digest.hexdigest()


def work_folder(settings: Settings, marts_schema: str) -> Path:
    """Holds the profile, dbt's log and the compiled SQL."""
    return settings.home / "dbt" / marts_schema


def forget(settings: Settings, marts_schema: str) -> None:
    shutil.rmtree(work_folder(settings, marts_schema), ignore_errors=True)


class _Outcome(NamedTuple):
    unique_id: str
    status: str
    seconds: float
    rows: int | None  # None for a view, and where the project's macros do not count them


class Project:
    """The parsed dbt project. One parse serves every later call."""

    def __init__(self, settings: Settings, marts_schema: str) -> None:
        self._directory = project_folder(settings)
        self.rules_format = _rules_format(self._directory)
        self._notices: deque[str] = deque()
        self._work = work_folder(settings, marts_schema)
        settings.create_home()
        self._work.mkdir(parents=True, exist_ok=True)
        with connect(settings) as connection:
            self._server = _dbt_surroundings.parameters(connection)
        self.manifest = self._parse(self._server["dbname"], marts_schema)
        self._write_profile(self._server, marts_schema, threads=settings.workers + 1)

    def build(self, names: Iterable[str] | None, on_node: Callable[[str], None]) -> None:
        """Builds and tests the named models, or with None everything from nothing."""
        self._build(names, lambda outcome: on_node(outcome.unique_id))

    def _build(
        self, names: Iterable[str] | None, on_node: Callable[[_Outcome], None], beside: "Manifest | None" = None
    ) -> None:
        selection = [] if names is None else ["--indirect-selection", "cautious", "--select", *names]
        refresh = ["--full-refresh"] if names is None or beside else []
        rows: dict[str, int] = {}
        one_at_a_time = threading.Lock()

        def follow(event: Any) -> None:
            if event.info.name == "NodeFinished":
                with one_at_a_time:
                    while self._notices:
                        rows.update((key, int(count)) for key, count in _ROWS_NOTICE.findall(self._notices.popleft()))
                node, result = event.data.node_info, event.data.run_result
                if node.resource_type == "seed" and "rows_affected" in result.adapter_response:
                    rows[node.unique_id] = int(result.adapter_response["rows_affected"])
                on_node(_Outcome(node.unique_id, result.status, result.execution_time, rows.get(node.unique_id)))

        words = ["build", *BUILD_FLAGS, *_WITHOUT_THOROUGH_TESTS, *refresh, *selection]
        self.invoke(words, without_thorough_tests(beside or self.manifest), [follow])

    def _variables(self) -> dict[str, Any]:
        return _declared_variables(self._directory) | self._passed_variables()

    def _passed_variables(self) -> dict[str, Any]:
        try:
            return determinant_variables(self._directory)
        except ShadowsettleError as error:
            raise ShadowsettleError(with_users_paths(str(error), self._directory)) from None

    def invoke(
        self, words: Sequence[str], manifest: "Manifest | None", callbacks: Sequence[Callable[[Any], None]] = ()
    ) -> Any:
        options = {
            "--project-dir": self._directory,
            "--profiles-dir": self._work,
            "--target-path": self._work / "target",
            "--log-path": self._work,
            "--log-level": "none",
            "--log-level-file": "info",
            "--vars": json.dumps(self._passed_variables() | {"is_run_by_shadowsettle": True}),  # macros/by_hand.sql
        }
        flags = [str(word) for option in options.items() for word in option]
        with (
            _dbt_surroundings.without_users_variables(self._directory),
            _dbt_surroundings.connecting_with(self._server, self._notices),
        ):
            from dbt.cli.main import dbtRunner

            outcome = dbtRunner(manifest, list(callbacks)).invoke([*words, *flags, "--no-send-anonymous-usage-stats"])
        if isinstance(outcome.exception, KeyboardInterrupt):
            raise outcome.exception
        if not outcome.success:
            faults = [
                f"{result.node.name}: {result.message}"
                for result in getattr(outcome.result, "results", [])
                if result.status in ("error", "fail")
            ]
            cause = with_users_paths(faults[0] if faults else str(outcome.exception), self._directory)
            raise ShadowsettleError(f"dbt failed, so the marts are as they were. {cause}\nSee {self._work / 'dbt.log'}")
        return outcome.result

    def _parse(self, database: str, marts_schema: str) -> "Manifest":
        """dbt reuses a parse only under the same profile, so this parses under a stand-in that suits every home."""
        schema = LIVE if marts_schema == LIVE else ANY_SNAPSHOT
        self._write_profile({"dbname": ANY_DATABASE}, schema, threads=1)
        key = _digest(self._directory, PARSED_PARTS, f"{self._directory} {schema} {version('dbt-core')}")
        saved_parse = self._work / "target" / "partial_parse.msgpack"
        discard_parse_if_rearranged(self._directory, saved_parse)
        with parse_cache.shared(key, saved_parse):
            manifest: Manifest = self.invoke(["parse", "--no-write-json"], None)
        for node in (*manifest.nodes.values(), *manifest.sources.values()):
            if node.database == ANY_DATABASE:
                node.database = database
            node.schema = node.schema.replace(ANY_SNAPSHOT, marts_schema)
            if node.relation_name:
                node.relation_name = node.relation_name.replace(ANY_DATABASE, database).replace(schema, marts_schema)
        return manifest

    def _write_profile(self, server: Mapping[str, Any], marts_schema: str, threads: int) -> None:
        output = {
            "type": "postgres",
            "host": server.get("host", ""),
            "port": int(server.get("port") or 5432),
            "user": server.get("user", ""),
            "password": "",  # It comes with the rest of the connection, and is never written down.
            "dbname": server["dbname"],
            "schema": marts_schema,
            "threads": threads,
        } | {name: server[name] for name in PASSED_THROUGH if name in server}
        profile = self._work / "profiles.yml"
        profile.touch(mode=0o600)
        profile.write_text(json.dumps({"shadowsettle": {"target": "warehouse", "outputs": {"warehouse": output}}}))
