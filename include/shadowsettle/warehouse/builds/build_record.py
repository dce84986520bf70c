"""ops.builds: which build took which files and decisions, and so what is new to the next."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict

import psycopg
from psycopg.sql import SQL, Identifier

from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds.scope import LIVE, Scope


def lock(connection: psycopg.Connection) -> None:
    """Waits for any other build. dbt has no lock of its own. This one goes when the connection does."""
    connection.execute("select pg_advisory_lock(hashtext('shadowsettle build'))")


def last_build_to_add_to(connection: psycopg.Connection, fingerprint: str) -> int:
    """The last published live build, or 0 where the intermediate tables are gone, half made or from other rules."""
    build_id, built_by = _last_with_work(connection)
    return build_id if built_by == fingerprint else 0


def _last_with_work(connection: psycopg.Connection) -> tuple[int, str | None]:
    """The last published live build and its fingerprint, or 0 where the intermediate tables are gone or half made."""
    row = connection.execute(
        """
        select build_id, fingerprint from ops.builds as published
        where
            build_id = (
                select max(build_id) from ops.builds where marts_schema = %(schema)s and published_at is not null
            )
            and to_regnamespace('intermediate') is not null
            and to_regnamespace(%(schema)s) is not null
            and not exists (
                select from ops.builds as later
                where marts_schema = %(schema)s and later.build_id > published.build_id and later.has_dropped_work
            )
        """,
        {"schema": LIVE},
    ).fetchone()
    return row or (0, None)


def _model_fingerprints(connection: psycopg.Connection, build_id: int) -> dict[str, str] | None:
    """Those of the rules that the build ran. They are stored once, by the build that brought those rules in."""
    query = """
        select model_fingerprints from ops.builds
        where marts_schema = %s and published_at is not null and model_fingerprints is not null
            and fingerprint = (select fingerprint from ops.builds where build_id = %s)
        order by build_id desc limit 1
    """
    row = connection.execute(query, [LIVE, build_id]).fetchone()
    return row[0] if row else None


def _store_model_fingerprints(connection: psycopg.Connection, build_id: int, fingerprints: dict[str, str]) -> None:
    query = "update ops.builds set model_fingerprints = %s where build_id = %s"
    connection.execute(query, [json.dumps(fingerprints), build_id])


def _mark_work_dropped(connection: psycopg.Connection, schema: str) -> None:
    query = """
        update ops.builds set has_dropped_work = true
        where build_id = (select max(build_id) from ops.builds where marts_schema = %s) and published_at is null
    """
    connection.execute(query, [schema])


def _mark_work_touched(connection: psycopg.Connection, schema: str) -> None:
    query = """
        update ops.builds set has_touched_work = true
        where build_id = (select max(build_id) from ops.builds where marts_schema = %s) and published_at is null
    """
    connection.execute(query, [schema])


def _has_failed_since(connection: psycopg.Connection, since: int) -> bool:
    query = "select from ops.builds where marts_schema = %s and build_id > %s limit 1"
    return connection.execute(query, [LIVE, since]).rowcount > 0


def has_news(connection: psycopg.Connection, since: int, scope: Scope) -> bool:
    """Whether a file or decision that the scope can see has come since that build."""
    query = """
        select from ops.files
        where state in ('loaded', 'withdrawn') and (build_id is null or build_id > %(since)s)
            and counts_from <= coalesce(%(known_at)s::timestamptz, 'infinity')
        union all
        select from ops.decisions
        where (build_id is null or build_id > %(since)s)
            and decided_at <= coalesce(%(known_at)s::timestamptz, 'infinity')
        limit 1
    """
    return connection.execute(query, {"since": since, "known_at": scope.known_at}).rowcount > 0


def tables_added_to(connection: psycopg.Connection, since: int) -> set[str]:
    """The tables of raw and ops that have rows which that build did not see."""
    query = """
        select unnest(raw_tables) from ops.files where state = 'loaded' and build_id > %(since)s
        union
        select ops_table from ops.decisions where build_id > %(since)s
    """
    return {table for (table,) in connection.execute(query, {"since": since})}


@contextmanager
def recorded(
    connection: psycopg.Connection, settings: Settings, scope: Scope, since: int, fingerprint: str
) -> Iterator[int]:
    """Begins a build and gives its id. A failure inside the block is recorded against it."""
    build_id = _begin(connection, settings, scope, since, fingerprint)
    try:
        yield build_id
    except (ShadowsettleError, psycopg.Error, OSError) as error:
        with suppress(psycopg.Error):  # The server may be gone, or its disk full. The next build then records it.
            connection.execute("update ops.builds set error = %s where build_id = %s", [str(error), build_id])
            log(connection, scope.schema, "failed", f"Build {build_id} failed. {error}")
        raise


def mark_published(connection: psycopg.Connection, build_id: int) -> None:
    connection.execute("update ops.builds set published_at = clock_timestamp() where build_id = %s", [build_id])


def log(connection: psycopg.Connection, schema: str, state: str, message: str, actor: str = "shadowsettle") -> None:
    connection.execute(
        "insert into ops.process_log (actor, step, state, message) values (%s, %s, %s, %s)",
        [actor, "settle" if schema == LIVE else "snapshot", state, message],
    )


def _begin(connection: psycopg.Connection, settings: Settings, scope: Scope, since: int, fingerprint: str) -> int:
    """Takes the waiting files and decisions, which fixes what the build will see.

    A snapshot takes them too. Its id is above the last live build's, so they are still new to the live marts.
    """
    rules = json.dumps(settings.rules, default=str)
    with connection.transaction():
        _record_interrupted(connection)
        build_id: int = connection.execute(
            """
            insert into ops.builds (
                marts_schema, since_build_id, fingerprint, settings, as_of, known_at, from_date, to_date, jurisdiction
            )
            values (
                %(schema)s, %(since)s, %(fingerprint)s, %(rules)s,
                %(as_of)s, %(known_at)s, %(from_date)s, %(to_date)s, %(jurisdiction)s
            )
            returning build_id
            """,
            asdict(scope) | {"schema": scope.schema, "since": since, "fingerprint": fingerprint, "rules": rules},
        ).fetchall()[0][0]
        connection.execute("update ops.decisions set build_id = %s where build_id is null", [build_id])
        connection.execute(
            "update ops.files set build_id = %s where state in ('loaded', 'withdrawn') and build_id is null", [build_id]
        )
    _renew_statistics(connection, build_id)
    return build_id


def _record_interrupted(connection: psycopg.Connection) -> None:
    """Builds run one at a time, so an earlier one with no outcome was cut short."""
    query = """
        update ops.builds set error = 'It was interrupted.' where published_at is null and error is null
        returning build_id, marts_schema, error
    """
    for build_id, schema, error in connection.execute(query).fetchall():
        log(connection, schema, "failed", f"Build {build_id} failed. {error}")


def _renew_statistics(connection: psycopg.Connection, build_id: int) -> None:
    """A small table can gain a hundred rows and not a page. Planned for one row, a join is then run once for each."""
    small_tables = """
        select relname from pg_class
        where relnamespace = 'raw'::regnamespace and relkind = 'r' and pg_relation_size(oid) < 1000000
            and relname in (select unnest(raw_tables) from ops.files where build_id = %s)
    """
    connection.execute("analyze ops.files (file_id, state, build_id)")
    for (table,) in connection.execute(small_tables, [build_id]).fetchall():
        connection.execute(SQL("analyze (skip_locked) {}").format(Identifier("raw", table)))
