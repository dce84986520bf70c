"""A role for dbt in development, which can read the warehouse and write only to the trials' schemas."""

from collections.abc import Collection

import psycopg
from psycopg.sql import SQL, Identifier

from shadowsettle.errors import ShadowsettleError

MARK = "Runs dbt in shadowsettle's development schemas."

# Roles belong to the whole server, so each database has one of its own.
ROLE = """
    select name, pg_roles.oid is not null, shobj_description(pg_roles.oid, 'pg_authid') is not distinct from %s
    from (select (current_database() || '_developer')::name) as wanted (name)
    left join pg_roles on rolname = name
"""
SCHEMAS = "select nspname from pg_namespace where nspname = any(%s) and pg_has_role(nspowner, 'usage')"
UNREADABLE = """
    select nspname, relname from pg_class inner join pg_namespace on relnamespace = pg_namespace.oid
    where nspname = any(%s) and relkind in ('r', 'p', 'v', 'm') and not relispartition
        and pg_has_role(relowner, 'usage') and not has_table_privilege(%s, pg_class.oid, 'select')
"""


def make(connection: psycopg.Connection) -> str | None:
    """Returns the role's name, or None where this user may not make roles. Nobody can log in as it."""
    name, exists, is_ours = connection.execute(ROLE, [MARK]).fetchall()[0]
    if exists and not is_ours:
        raise ShadowsettleError(f"The server has a role {name} that shadowsettle did not make. Rename or drop it.")
    if not exists:
        statements = SQL("""
            create role {role} nologin;
            comment on role {role} is {mark};
            grant {role} to current_user;
            grant temporary on database {database} to {role}
        """).format(role=Identifier(name), mark=MARK, database=Identifier(connection.info.dbname))
        try:
            with connection.transaction():
                connection.execute(statements)
        except psycopg.errors.InsufficientPrivilege:
            return None
    return str(name)


def allow(connection: psycopg.Connection, role: str, to_read: Collection[str], to_write: Collection[str]) -> None:
    """Opens these schemas to the role. A build makes tables anew, so this is done for each command."""
    schemas = [*to_read, *to_write]
    for (schema,) in connection.execute(SCHEMAS, [schemas]).fetchall():
        rights = SQL("usage, create" if schema in to_write else "usage")
        connection.execute(SQL("grant {} on schema {} to {}").format(rights, Identifier(schema), Identifier(role)))
    if tables := [Identifier(*row) for row in connection.execute(UNREADABLE, [schemas, role])]:
        connection.execute(SQL("grant select on {} to {}").format(SQL(", ").join(tables), Identifier(role)))
