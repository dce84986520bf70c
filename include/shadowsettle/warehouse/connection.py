"""Connections to the warehouse: the user's server by URL, or else the embedded one."""

import psycopg

from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings
from shadowsettle.warehouse import embedded, migrations


def database_url(settings: Settings) -> str:
    """The libpq URL of a warehouse that is running and migrated."""
    url = _server_url(settings)
    _open(url).close()
    return url


def connect(settings: Settings) -> psycopg.Connection:
    """An autocommit connection, in UTC with ISO dates, to a warehouse that is running and migrated."""
    return _open(_server_url(settings))


def _server_url(settings: Settings) -> str:
    return settings.database_url or embedded.start(settings)


def _open(url: str) -> psycopg.Connection:
    try:
        connection = psycopg.connect(url, autocommit=True, client_encoding="UTF8", application_name="shadowsettle")
    except psycopg.ProgrammingError:
        # The driver's message quotes the URL, password and all.
        raise ShadowsettleError("The database_url setting is not a valid PostgreSQL URL.") from None
    except psycopg.OperationalError as error:
        raise ShadowsettleError(f"Cannot connect to PostgreSQL: {error}") from error
    try:
        connection.execute("set timezone = 'UTC'; set datestyle = 'ISO, YMD'; set jit = off")
        migrations.migrate(connection, url)
    except BaseException:
        connection.close()
        raise
    return connection
