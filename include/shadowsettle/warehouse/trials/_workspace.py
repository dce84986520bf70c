"""One trial: the dbt project, to be built in scratch schemas from the inputs that the live marts were built from."""

import logging
import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

import psycopg

from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds import _beside, _ownership, build_record
from shadowsettle.warehouse.builds.build import _only_build_of_home
from shadowsettle.warehouse.builds.model_run import _decide_ownership
from shadowsettle.warehouse.builds.scope import LIVE
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.project import dbt
from shadowsettle.warehouse.trials import _role
from shadowsettle.warehouse.trials._inputs import Inputs, last_published

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest

SCRATCH = "trial"  # The schemas with this prefix last for one command.
DEVELOPMENT = "dev"  # The schemas with this prefix hold what a user has run, until they are dropped.
NO_ROLE = (
    "This database user may not make roles. Models stay out of the live schemas, but nothing stops a hook or a macro "
    "that names a live table. For that, give the user CREATEROLE."
)

log = logging.getLogger("shadowsettle.trials")


class TrialProject(dbt.Project):
    """Its nodes name the live work, as `_beside` expects, but it has a target and a work folder of its own."""

    def work_as(self, role: str) -> None:
        escaped = re.sub(r"([\\ ])", r"\\\1", role)
        options = self._server.get("options", "").removesuffix(f" -c role={escaped}")
        self._server = self._server | {"options": f"{options} -c role={escaped}"}

    def _parse(self, database: str, marts_schema: str) -> "Manifest":
        return super()._parse(database, LIVE)


@contextmanager
def scratch(settings: Settings, target: str = SCRATCH, *, is_as_published: bool = False) -> Iterator[Inputs]:
    """Keeps builds waiting, so that the live work holds still, and drops the scratch schemas at the end."""
    with _only_build_of_home(settings), connect(settings) as connection:
        build_record.lock(connection)
        published = last_published(connection)
        _decide_ownership(settings, connection)
        drop_schemas(connection, SCRATCH)  # what a killed trial left
        try:
            inputs = Inputs(connection, _beside.schema_of(SCRATCH, "inputs"), published)
            inputs.pin(target, settings.rules | (published.rules if is_as_published else {}))
            yield inputs
        finally:
            with suppress(psycopg.OperationalError):  # The server may be gone. The next trial then drops them.
                drop_schemas(connection, SCRATCH)
        dbt.forget(settings, SCRATCH)  # After a failure, dbt's log is wanted.


def prepare(
    project: dbt.Project, inputs: Inputs, remade: Collection[str] | None, tests: Collection[str] = ()
) -> _beside.Beside:
    """Makes ready to build these models, or with None all of them, from the trial's inputs."""
    sources = {(schema, table): (inputs.schema, table) for schema, table in inputs.replaced}
    return _beside.prepare(inputs.connection, project.manifest, remade, SCRATCH, sources, tests=tests)


def build(project: TrialProject, inputs: Inputs, beside: _beside.Beside, title: str, left_out: Collection[str]) -> None:
    """`left_out` has the ids of project hooks. What they make is live already, and the role could not make it again."""
    for key in left_out:
        del beside.manifest.nodes[key]
    confine(inputs.connection, project, log.warning)
    _beside.run(project, beside, title)


def confine(connection: psycopg.Connection, project: TrialProject, say: Callable[[str], None]) -> bool:
    """Has dbt work as a role that cannot write to the live schemas, even from a hook."""
    if not (role := _role.make(connection)):
        say(NO_ROLE)
        return False
    manifest = project.manifest
    live = {"raw", "ops", LIVE, *(each.schema for each in (*manifest.sources.values(), *manifest.nodes.values()))}
    trials = [schema for prefix in (SCRATCH, DEVELOPMENT) for schema in schemas_of(connection, prefix)]
    _role.allow(connection, role, live, trials)
    project.work_as(role)
    return True


def keep_no_failures(manifest: "Manifest") -> None:
    """A test that stores its failures would overwrite the live build's."""
    node: Any
    for node in manifest.nodes.values():
        if node.resource_type.value == "test":
            node.config.store_failures, node.config.store_failures_as = False, None


def schemas_of(connection: psycopg.Connection, prefix: str) -> list[str]:
    query = "select distinct schema_name from ops.made_relations where starts_with(schema_name, %s) order by 1"
    return [name for (name,) in connection.execute(query, [f"{prefix}_"])]


def drop_schemas(connection: psycopg.Connection, prefix: str) -> list[str]:
    """Drops what trials made there. A schema that holds anything else stays, with that in it."""
    if schemas := schemas_of(connection, prefix):
        _ownership.drop_made(connection, schemas)
        for schema in schemas:
            _ownership.drop_schema_if_empty(connection, schema)
    return schemas


def is_mart(node: Any) -> bool:
    return bool(node.config.schema == "unpublished" and node.relation_name)


def layer_of(node: Any) -> str:
    return LIVE if is_mart(node) else str(node.config.schema or "staging").strip()
