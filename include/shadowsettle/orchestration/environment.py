"""The configuration of a home's Airflow, as environment variables."""

import base64
import json
import os
import secrets
from pathlib import Path
from urllib.parse import quote, urlencode

from pydantic import SecretStr
from pydantic_core import to_jsonable_python

from shadowsettle import bundled
from shadowsettle.settings import Settings

HOST = "127.0.0.1"
USER = "admin"
SCHEMA = "airflow"
BUILD_POOL = "shadowsettle_build"
_AUTH_MANAGERS = {
    "simple": "shadowsettle.orchestration._simple_logins.SettingsAuthManager",
    "fab": "airflow.providers.fab.auth_manager.fab_auth_manager.FabAuthManager",
}
# PGDATESTYLE would overrule the date style in Airflow's URL.
_NOT_INHERITED = ("AIRFLOW", "SHADOWSETTLE_", "PGDATESTYLE")


def airflow_home(settings: Settings) -> Path:
    return settings.home / "airflow"


def log_path(settings: Settings, name: str) -> Path:
    return airflow_home(settings) / "logs" / f"{name}.log"


def make_airflow_home(settings: Settings) -> None:
    settings.create_home()
    airflow_home(settings).mkdir(mode=0o700, exist_ok=True)
    (airflow_home(settings) / "logs").mkdir(exist_ok=True)
    settings.inbox.mkdir(parents=True, exist_ok=True)


def passwords(settings: Settings) -> dict[str, str]:
    """Each user's password. A user who is new in the `users` setting gets one now."""
    return _kept_secrets(
        airflow_home(settings) / "passwords.json", {name: secrets.token_hex(10) for name in roles(settings)}
    )


def roles(settings: Settings) -> dict[str, str]:
    given = (entry.strip().split(":") for entry in settings.users.split(",") if entry.strip())
    return {user[0]: user[1] for user in given} | {USER: "admin"}


def airflow_environment(settings: Settings, port: int | None = None) -> dict[str, str]:
    """The environment for Airflow's processes. `port` is the API server's, where there is one.

    The caller's own AIRFLOW variables are left out: they describe another Airflow, which this must not touch.
    """
    home = airflow_home(settings)
    keys = _kept_secrets(
        home / "keys.json",
        {
            "fernet": base64.urlsafe_b64encode(secrets.token_bytes(32)).decode(),
            "jwt": secrets.token_hex(64),
            "session": secrets.token_hex(32),
        },
    )
    metadata_url = _metadata_url(settings)
    options: dict[str, object] = {
        "api__host": HOST,
        "api__instance_name": "shadowsettle",
        "api__secret_key": keys["session"],
        # The two auth managers name users differently, so neither may accept a session that the other began.
        "api_auth__jwt_secret": keys["jwt"] + settings.auth_manager,
        "core__auth_manager": _AUTH_MANAGERS[settings.auth_manager],
        "core__dags_are_paused_at_creation": False,
        "core__dags_folder": bundled.folder("dags"),
        "core__executor": "LocalExecutor",
        "core__fernet_key": keys["fernet"],
        "core__hostname_callable": "socket.gethostname",  # the default waits on DNS
        "core__load_examples": False,
        "core__parallelism": settings.workers + 2,  # the loads, a build and the sensor
        "core__plugins_folder": bundled.folder("plugins"),
        "core__simple_auth_manager_passwords_file": home / "passwords.json",
        "core__simple_auth_manager_users": ",".join(f"{name}:{role}" for name, role in roles(settings).items()),
        "dag_processor__parsing_processes": 1,
        "database__sql_alchemy_conn": metadata_url,
        "database__sql_alchemy_conn_async": metadata_url,
        "fab__cache_ttl": 0,  # or a removed user stays logged in for as long as the cache lasts
        "fab__cookie_secure": (settings.public_url or "").startswith("https:"),
        "logging__colored_console_log": False,
        # Work that `down` or a crash cut short is taken up again soon, and not after five minutes.
        "scheduler__orphaned_tasks_check_interval": 15,
        "scheduler__task_instance_heartbeat_timeout": 90,
        "shadowsettle__build_pool": BUILD_POOL,
        # A task can start before the API server listens.
        "workers__execution_api_retries": 20,
        "workers__execution_api_retry_wait_max": 4,
        "workers__execution_api_timeout": 30,  # a build can keep every core busy
    }
    if port is not None:
        options |= {
            "api__port": port,
            "api__base_url": f"http://{HOST}:{port}",
            "core__execution_api_server_url": f"http://{HOST}:{port}/execution/",
        }
    if settings.public_url:
        options |= {"api__base_url": f"{settings.public_url}/", "shadowsettle__public_url": settings.public_url}
    no_proxy = ",".join(filter(None, [os.environ.get("no_proxy") or os.environ.get("NO_PROXY"), HOST]))
    return {
        **{name: value for name, value in os.environ.items() if not name.startswith(_NOT_INHERITED)},
        **{f"AIRFLOW__{name.upper()}": str(value) for name, value in options.items()},
        **_settings_environment(settings),
        "AIRFLOW_HOME": str(home),
        "NO_PROXY": no_proxy,
        "no_proxy": no_proxy,
    }


def _settings_environment(settings: Settings) -> dict[str, str]:
    """Gives the environment variables from which tasks will load these same settings.

    Values that come from shadowsettle.toml are left out, so that later edits to that file take effect.
    """
    from_home = Settings(home=settings.home)
    environment = {}
    for field, value in settings:
        name = f"SHADOWSETTLE_{field.upper()}"
        if value is not None and (field == "home" or name in os.environ or value != getattr(from_home, field)):
            plain = value.get_secret_value() if isinstance(value, SecretStr) else to_jsonable_python(value)
            environment[name] = plain if isinstance(plain, str) else json.dumps(plain)
    return environment


def _metadata_url(settings: Settings) -> str:
    """Make a schema in the warehouse's database for Airflow's own tables, and give its SQLAlchemy URL."""
    from psycopg.conninfo import conninfo_to_dict

    from shadowsettle.warehouse.builds._ownership import claim_airflow
    from shadowsettle.warehouse.database.connection import connect, database_url

    with connect(settings) as connection:
        claim_airflow(connection)
    parts = {name: str(value) for name, value in conninfo_to_dict(database_url(settings)).items()}
    # The last value of an option wins. The driver can read a timestamp only in the ISO style.
    theirs = parts.get("options", os.environ.get("PGOPTIONS", ""))
    parts["options"] = f"{theirs} -csearch_path={SCHEMA} -cdatestyle=ISO,YMD".strip()
    if "," not in (port := parts.get("port", "")) and "," in parts.get("host", ""):
        parts["port"] = ",".join(port for _ in parts["host"].split(","))  # SQLAlchemy wants a port for each host
    user, secret, database = (quote(parts.pop(name, ""), safe="") for name in ("user", "password", "dbname"))
    login = f"{user}:{secret}" if secret else user
    return f"postgresql+psycopg://{login}@/{database}?{urlencode(parts)}"


def _kept_secrets(path: Path, fresh: dict[str, str]) -> dict[str, str]:
    """The secrets in a file that only its owner can read. Those that it lacks are taken from `fresh`."""
    path.touch(mode=0o600)
    kept: dict[str, str] = json.loads(path.read_text() or "{}")
    if fresh.keys() - kept.keys():
        path.write_text(json.dumps(fresh | kept))
    return fresh | kept
