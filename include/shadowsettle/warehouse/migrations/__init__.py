"""Versioned migrations of raw and ops. To add one, add the next numbered file to sql/."""

import re
import tempfile
from pathlib import Path

import psycopg

from shadowsettle.errors import ShadowsettleError
from shadowsettle.warehouse.database import _catalog, _server

FOLDER = Path(__file__).parent
LOCK = "hashtext('shadowsettle.migrate')"
REVISION = """\
from pathlib import Path
from alembic import op

revision, down_revision = {revision!r}, {previous!r}

def upgrade():
    op.get_bind().connection.driver_connection.execute(Path({script!r}).read_bytes())
"""


def migrate(connection: psycopg.Connection, url: str, sql_folder: Path = FOLDER / "sql") -> None:
    """Runs, in one transaction, the migrations that the database has not had."""
    scripts = _numbered_scripts(sql_folder)
    stored, latest = stored_version(connection), max(scripts)
    if stored == latest:
        return
    if stored is not None and stored not in scripts:
        raise ShadowsettleError(
            f"The database is at version {stored}, and this shadowsettle knows versions up to {latest}. "
            "Upgrade shadowsettle."
        )
    connection.execute(f"select pg_advisory_lock({LOCK})")
    try:
        stored = stored_version(connection)
        if stored is None:
            _catalog.require_unused(connection, _catalog.used_schemas(connection))
        if stored != latest:
            _upgrade(url, scripts)
    except psycopg.Error as error:
        raise ShadowsettleError(f"The database could not be migrated, and is unchanged: {error}") from error
    finally:
        connection.execute(f"select pg_advisory_unlock({LOCK})")


def latest_version() -> str:
    return max(_numbered_scripts(FOLDER / "sql"))


def stored_version(connection: psycopg.Connection) -> str | None:
    # Someone else's schema `ops` may be kept by Alembic too.
    ours = ["alembic_version", "files", "process_log"]
    tables = connection.execute("select from pg_tables where schemaname = 'ops' and tablename = any(%s)", [ours])
    if tables.rowcount < len(ours):
        return None
    row = connection.execute("select version_num from ops.alembic_version").fetchone()
    return row[0] if row else None


def _names_made() -> set[str]:
    """The tables, views and functions of raw and ops."""
    scripts = "\n".join(path.read_text(encoding="utf-8") for path in _numbered_scripts(FOLDER / "sql").values())
    return {"ops.alembic_version", *re.findall(r"^create [a-z ]+? ((?:raw|ops)\.\w+)", scripts, re.MULTILINE)}


def _numbered_scripts(sql_folder: Path) -> dict[str, Path]:
    scripts: dict[str, Path] = {}
    for script in sorted(sql_folder.glob("[0-9]*.sql")):
        other = scripts.setdefault(script.stem.partition("_")[0], script)
        if other != script:
            raise ShadowsettleError(f"The migrations {other.name} and {script.name} have the same number.")
    return scripts


def _upgrade(url: str, scripts: dict[str, Path]) -> None:
    """Alembic wants a Python module for each revision, so each SQL file gets one for the length of the run."""
    from alembic import command
    from alembic.config import Config
    from sqlalchemy import NullPool, create_engine

    engine = create_engine("postgresql+psycopg://", creator=lambda: _server.session(url), poolclass=NullPool)
    with tempfile.TemporaryDirectory() as versions, engine.begin() as transaction:
        previous = None
        for revision, script in scripts.items():
            module = REVISION.format(revision=revision, previous=previous, script=str(script))
            Path(versions, f"{script.stem}.py").write_text(module, encoding="utf-8")
            previous = revision
        config = Config(attributes={"connection": transaction})
        config.set_main_option("path_separator", "newline")
        config.set_main_option("script_location", str(FOLDER).replace("%", "%%"))
        config.set_main_option("version_locations", versions.replace("%", "%%"))
        command.upgrade(config, "head")
