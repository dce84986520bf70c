"""Asks PostgreSQL what a schema holds, and what would go with a table if it were dropped."""

from collections.abc import Collection, Sequence

import psycopg

from shadowsettle.errors import ShadowsettleError

AIRFLOW = "airflow"
MOST_NAMED = 10

# The schemas that we use. A snapshot's are named by Scope.schema.
USED_SCHEMAS = r"""
    select nspname from pg_namespace
    where nspname in ('raw', 'ops', 'staging', 'intermediate', 'unpublished', 'marts', 'airflow')
        or nspname ~ ('^snapshot_((roi|ni)(_(staging|intermediate|unpublished))?$'
            || '|((roi|ni)_)?(as_of|known_at|from|to)_\d{8})')
"""

# A table's partitions and sequences count as parts of it.
CONTENTS = """
    select object.type || ' ' || object.identity
    from pg_depend as held, pg_identify_object(classid, objid, 0) as object
    where refclassid = 'pg_namespace'::regclass and deptype = 'n'
        and refobjid in (select oid from pg_namespace where nspname = any(%s))
        and not (classid in ('pg_class'::regclass, 'pg_proc'::regclass) and objid = any(%s::oid[]))
        and not exists (
            select from pg_depend as part
            where (part.classid, part.objid) = (held.classid, held.objid)
                and part.refclassid = 'pg_class'::regclass and part.deptype in ('a', 'i')
        )
    order by 1
"""

# Whatever needs one of the relations or functions, a partition or a row type, with the relation that it is part of.
DEPENDENTS = """
    with relations as (
        select unnest(%(oids)s::oid[]) as oid
        union
        select inhrelid from pg_inherits inner join pg_class on inhrelid = pg_class.oid
        where inhparent = any(%(oids)s::oid[]) and relispartition
    ),
    needed (refclassid, refobjid) as (
        select 'pg_class'::regclass, oid from relations
        union all
        select 'pg_proc'::regclass, oid from pg_proc where oid = any(%(oids)s::oid[])
        union all
        select 'pg_type'::regclass, unnest(array[oid, typarray]) from pg_type where typrelid in (table relations)
    ),
    dependents as (
        select distinct classid, objid, case classid
            when 'pg_class'::regclass then objid
            when 'pg_proc'::regclass then objid
            when 'pg_rewrite'::regclass then (select ev_class from pg_rewrite where oid = objid)
            when 'pg_constraint'::regclass then (select conrelid from pg_constraint where oid = objid)
            when 'pg_trigger'::regclass then (select tgrelid from pg_trigger where oid = objid)
            when 'pg_policy'::regclass then (select polrelid from pg_policy where oid = objid)
            when 'pg_attrdef'::regclass then (select adrelid from pg_attrdef where oid = objid)
        end as whole
        from pg_depend inner join needed using (refclassid, refobjid)
        where deptype = 'n'
    )
    select whole, object.type || ' ' || object.identity
    from dependents, pg_identify_object(
        case when classid = 'pg_rewrite'::regclass then 'pg_class'::regclass else classid end,
        case when classid = 'pg_rewrite'::regclass then whole else objid end,
        0
    ) as object
    where whole is null or whole not in (table relations)
"""


def used_schemas(connection: psycopg.Connection) -> list[str]:
    return [name for (name,) in connection.execute(USED_SCHEMAS)]


def contents(connection: psycopg.Connection, schemas: Collection[str], but: Collection[int] = ()) -> list[str]:
    """Names each object in the schemas, as in "view staging.orders", except those whose oids are in `but`."""
    return [name for (name,) in connection.execute(CONTENTS, [list(schemas), list(but)])]


def dependents(connection: psycopg.Connection, oids: Collection[int]) -> list[tuple[int | None, str]]:
    return connection.execute(DEPENDENTS, {"oids": list(oids)}).fetchall()


def listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
    return ", ".join(names[:MOST_NAMED]) + more


def require_unused(connection: psycopg.Connection, schemas: Collection[str]) -> None:
    if held := contents(connection, schemas):
        raise ShadowsettleError(
            f"The database {connection.info.dbname} holds what shadowsettle did not make, in a schema that it needs: "
            f"{listed(held)}. Nothing there was changed. Give shadowsettle a database of its own, or move them."
        )
