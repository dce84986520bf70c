"""What we need of a PostgreSQL server, and of each session on it."""

from functools import cache

import psycopg

from shadowsettle.errors import ShadowsettleError

OLDEST_VERSION = 15
SESSION = "set timezone = 'UTC'; set datestyle = 'ISO, YMD'; set intervalstyle = postgres; set jit = off"
POOLED = (
    "The database_url setting leads to a connection pooler that shares sessions between its clients, as PgBouncer's "
    "transaction mode does. Locks do not hold there, so two builds could run at once. Connect to PostgreSQL itself."
)


def require_supported(connection: psycopg.Connection, url: str) -> None:
    version = connection.info.server_version // 10_000
    if version < OLDEST_VERSION:
        raise ShadowsettleError(
            f"The server is PostgreSQL {version}, and shadowsettle needs {OLDEST_VERSION} or later."
        )
    # A connection pooler reports a made-up process id on connecting. So do some harmless proxies, so a mismatch only
    # leads to a closer test.
    if _process(connection) != connection.info.backend_pid:
        _require_own_sessions(url)


def session(url: str) -> psycopg.Connection:
    """A connection for a library, not in autocommit. The URL's `options` hold, unless SESSION sets the same."""
    connection = psycopg.connect(url, client_encoding="UTF8")
    connection.execute(SESSION)
    connection.commit()
    return connection


@cache
def _require_own_sessions(url: str) -> None:
    """Refuses a connection pooler that shares server sessions among its clients.

    It opens two connections. If each has its own session, their server processes differ and never change.
    """
    with psycopg.connect(url, autocommit=True) as one, psycopg.connect(url, autocommit=True) as other:
        first = _process(one)
        for _ in range(5):
            if _process(other) == first:
                raise ShadowsettleError(POOLED)
            with other.transaction():
                if _process(other) == first or _process(one) != first:
                    raise ShadowsettleError(POOLED)


def _process(connection: psycopg.Connection) -> int:
    process: int = connection.execute("select pg_backend_pid()", prepare=False).fetchall()[0][0]
    return process
