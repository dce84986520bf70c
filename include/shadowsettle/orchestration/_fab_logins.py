"""A team's logins, which Airflow's FAB auth manager keeps in its own tables."""

import os
import sys
from typing import NoReturn

from shadowsettle.errors import UsageError
from shadowsettle.orchestration.environment import SCHEMA, USER, airflow_environment, passwords, roles
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect


def add_first_users(settings: Settings) -> None:
    """Copy `admin` and the `users` setting, with their passwords, into an empty table. Needs Airflow's configuration.

    It happens once, so that a user who has been removed does not come back at the next start.
    """
    if _password_hashes(settings):
        return
    from airflow.providers.fab.auth_manager.cli_commands.utils import get_application_builder
    from werkzeug.security import generate_password_hash

    secrets = passwords(settings)
    with get_application_builder() as builder:
        manager = builder.sm
        # Airflow's menu shows its link to the desk only to those who may list the plugins.
        for role in ("Viewer", "User", "Op"):
            manager.add_permission_to_role(manager.find_role(role), manager.create_permission("can_read", "Plugins"))
        users = [
            manager.user_model(
                username=name,
                first_name=name,
                last_name=name,
                email=name if "@" in name else f"{name}@example.com",  # FAB wants one, and sends nothing to it
                password=generate_password_hash(secrets[name]),
                roles=[manager.find_role(role.capitalize())],
            )
            for name, role in roles(settings).items()
        ]
        manager.session.add_all(users)
        manager.session.commit()


def is_admins_password(settings: Settings, password: str) -> bool:
    from werkzeug.security import check_password_hash

    kept = _password_hashes(settings).get(USER)
    return kept is not None and check_password_hash(kept, password)


def become_users_command(settings: Settings, arguments: list[str]) -> NoReturn:
    """Replace this process with `airflow users`, working on this home's Airflow."""
    if settings.auth_manager != "fab":
        raise UsageError('This command needs auth_manager = "fab". The default logins are in the users setting.')
    if not (settings.home / "airflow").is_dir() or not _password_hashes(settings):
        raise UsageError("There are no logins yet. First run `shadowsettle up`, or `shadowsettle service set-up`.")
    command = [sys.executable, "-P", "-m", "airflow", "users", *arguments]
    os.execve(sys.executable, command, airflow_environment(settings) | {"AIRFLOW__LOGGING__LOGGING_LEVEL": "ERROR"})


def _password_hashes(settings: Settings) -> dict[str, str | None]:
    with connect(settings) as connection:
        if not connection.execute("select from pg_class where oid = to_regclass(%s)", [f"{SCHEMA}.ab_user"]).rowcount:
            return {}
        return dict(connection.execute(f"select username, password from {SCHEMA}.ab_user").fetchall())
