"""dbt runs in our process. It gets our connection whole, and none of the settings meant for the user's own dbt."""

import os
import re
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import psycopg

from shadowsettle.warehouse.database._server import SESSION

ENV_VAR = re.compile(rb"""env_var\(\s*\\?["'](DBT_\w+)""")


def parameters(connection: psycopg.Connection) -> dict[str, str]:
    """What libpq made of the URL, the PG variables and the service and password files, for the host that it chose."""
    found = {option.keyword.decode(): os.fsdecode(option.val) for option in connection.pgconn.info if option.val}
    found.pop("service", None)
    server = connection.info
    chosen = {"host": server.host, "hostaddr": server.hostaddr, "port": str(server.port), "password": server.password}
    return found | chosen | {"application_name": "dbt"}


@contextmanager
def connecting_with(server: Mapping[str, str], notices: deque[str] | None = None) -> Iterator[None]:
    """A profile has room for only a few of libpq's parameters, so dbt's adapter is lent a driver that has them all."""
    from dbt.adapters.postgres import connections

    adapter: Any = connections
    driver = adapter.psycopg2

    def is_known(name: str) -> bool:
        """That driver has a libpq of its own, which may be older than ours."""
        try:
            return bool(driver.extensions.parse_dsn(f"{name}=x"))
        except driver.ProgrammingError:
            return False

    known = {name: value for name, value in server.items() if is_known(name)}

    def connect(**from_profile: Any) -> Any:
        handle = driver.connect(**(from_profile | known))
        if notices is not None:
            handle.notices = notices
        with handle, handle.cursor() as cursor:
            cursor.execute(SESSION)
        return handle

    adapter.psycopg2 = SimpleNamespace(**(vars(driver) | {"connect": connect}))
    try:
        yield
    finally:
        adapter.psycopg2 = driver


@contextmanager
def without_users_variables(project: Path) -> Iterator[None]:
    """Hides every DBT_ variable, but for those that the project reads itself and that are not options of dbt's."""
    hidden = {name: os.environ.pop(name) for name in list(os.environ) if name.startswith("DBT_")}
    try:
        if hidden:
            os.environ.update({name: hidden[name] for name in _own_variables(project) & hidden.keys()})
        yield
    finally:
        os.environ.update(hidden)


def _own_variables(project: Path) -> set[str]:
    from dbt.cli.params import KNOWN_ENV_VARS

    paths = [path for path in project.rglob("*") if path.suffix in (".sql", ".yml", ".yaml") and path.is_file()]
    read = {name.decode() for path in paths for name in ENV_VAR.findall(path.read_bytes())}
    options = {name for option in KNOWN_ENV_VARS for name in (option.name, option.old_name)}
    return {name for name in read - options if not name.startswith("DBT_ENGINE_")}
