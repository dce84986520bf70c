"""A role for BI tools, which can read the marts and the snapshots and nothing else."""

import secrets
from urllib.parse import quote, urlencode

import psycopg
from psycopg.conninfo import conninfo_to_dict
from psycopg.sql import SQL, Identifier

from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds import _ownership, build_record
from shadowsettle.warehouse.builds.scope import LIVE
from shadowsettle.warehouse.database.connection import connect

MARK = "Reads the marts of shadowsettle."

# Roles belong to the whole server, so each database has one of its own.
ROLE = """
    select name, pg_roles.oid is not null, shobj_description(pg_roles.oid, 'pg_authid') is not distinct from %s
    from (select (current_database() || '_reader')::name) as wanted (name)
    left join pg_roles on rolname = name
"""

OWN_RELATIONS = """
    select relname from pg_class
    where relnamespace = to_regnamespace(%s) and relkind in ('r', 'v') and pg_has_role(relowner, 'usage')
"""


def reset_reader(settings: Settings, actor: str) -> str:
    """Makes the role, or gives it a new password. Returns its URL. The password is kept nowhere."""
    password = secrets.token_hex(24)
    with connect(settings) as connection:
        build_record.lock(connection)  # or a build that is publishing would miss the new role
        name, exists, is_ours = connection.execute(ROLE, [MARK]).fetchall()[0]
        if exists and not is_ours:
            raise ShadowsettleError(f"The server has a role {name} that shadowsettle did not make. Rename or drop it.")
        # Hashed here, so that the server's log cannot show it.
        hashed = connection.pgconn.encrypt_password(password.encode(), name.encode(), b"scram-sha-256").decode()
        statements = SQL("""
            {verb} role {role} login password {hashed};
            comment on role {role} is {mark};
            alter role {role} set default_transaction_read_only = on;
            alter role {role} set search_path = {live};
            grant connect on database {database} to {role}
        """).format(
            verb=SQL("alter" if exists else "create"),
            role=Identifier(name),
            hashed=hashed,
            mark=MARK,
            live=Identifier(LIVE),
            database=Identifier(connection.info.dbname),
        )
        with connection.transaction():
            connection.execute(statements)
            built = """
                select distinct marts_schema from ops.builds
                where published_at is not null and to_regnamespace(marts_schema) is not null
            """
            for (schema,) in connection.execute(built).fetchall():
                let_read(connection, schema)
            connection.execute(
                "insert into ops.process_log (actor, step, state, message) values (%s, 'reader', 'reset', %s)",
                [actor, f"The role {name} has a new password."],
            )
        return _url(connection.info, name, password)


def let_read(connection: psycopg.Connection, schema: str) -> None:
    """Lets the BI role, if there is one, read the marts in a schema. A user's own tables there are left alone."""
    name, _, is_ours = connection.execute(ROLE, [MARK]).fetchall()[0]
    if not is_ours:
        return
    connection.execute(SQL("grant usage on schema {} to {}").format(Identifier(schema), Identifier(name)))
    made = {each.name for each in _ownership.made(connection) if each.schema == schema}
    if marts := [Identifier(schema, mart) for (mart,) in connection.execute(OWN_RELATIONS, [schema]) if mart in made]:
        connection.execute(SQL("grant select on {} to {}").format(SQL(", ").join(marts), Identifier(name)))


def _url(server: psycopg.ConnectionInfo, name: str, password: str) -> str:
    host = f"[{server.host}]" if ":" in server.host else quote(server.host, safe="")
    tls = {key: value for key, value in conninfo_to_dict(server.dsn).items() if key in ("sslmode", "sslrootcert")}
    url = f"postgresql://{quote(name, safe='')}:{password}@{host}:{server.port}/{quote(server.dbname, safe='')}"
    return f"{url}?{urlencode(tls, quote_via=quote)}" if tls else url
