"""Connections to the warehouse: the user's server by URL, or else the embedded one."""

import time

import psycopg

from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings
from shadowsettle.warehouse import migrations
from shadowsettle.warehouse.database import _server, embedded

NOT_READY = "the database system is "  # starting up, in recovery mode, shutting down, ...
CUT_OFF_SECONDS = 2  # As recovery begins, a connection can fail in any way.


def database_url(settings: Settings) -> str:
    """The libpq URL of a warehouse that is running and migrated."""
    url, connection = _open_when_ready(settings)
    connection.close()
    return url


def connect(settings: Settings) -> psycopg.Connection:
    """An autocommit connection, in UTC with ISO dates, to a warehouse that is running and migrated."""
    return _open_when_ready(settings)[1]


def _open_when_ready(settings: Settings) -> tuple[str, psycopg.Connection]:
    """Waits for the embedded server, which recovers by itself when one of its processes is killed."""
    failed_at: float | None = None
    while True:
        url = settings.database_url or embedded.start(settings)
        try:
            return url, _open(url)
        except (ShadowsettleError, psycopg.OperationalError) as error:
            if settings.database_url or not isinstance(error.__cause__ or error, psycopg.OperationalError):
                raise
            failed_at = failed_at or time.monotonic()
            patience = embedded.PATIENCE_SECONDS if NOT_READY in str(error) else CUT_OFF_SECONDS
            if time.monotonic() > failed_at + patience:
                raise
        time.sleep(0.2)


def _open(url: str) -> psycopg.Connection:
    try:
        connection = psycopg.connect(url, autocommit=True, client_encoding="UTF8", application_name="shadowsettle")
    except psycopg.ProgrammingError:
        # The driver's message quotes the URL, password and all.
        raise ShadowsettleError("The database_url setting is not a valid PostgreSQL URL.") from None
    except psycopg.OperationalError as error:
        raise ShadowsettleError(f"Cannot connect to PostgreSQL: {error}") from error
    try:
        _server.require_supported(connection, url)
        connection.execute(_server.SESSION)
        migrations.migrate(connection, url)
    except BaseException:
        connection.close()
        raise
    return connection
