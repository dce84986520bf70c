"""Commands that start and stop the services: up, down and service."""

from typing import Annotated
from urllib.parse import urlsplit

import typer

from shadowsettle.cli.output import make_console
from shadowsettle.errors import ShadowsettleError
from shadowsettle.orchestration.cluster import Service
from shadowsettle.settings import Settings, load_settings

commands = typer.Typer()
_TEAM_LOGINS = "Change them with `shadowsettle users` or in Airflow. The users setting only made the first ones."


@commands.command()
def up() -> None:
    """Start PostgreSQL, Airflow and the desk. A file dropped in the inbox then reaches the marts by itself."""
    from shadowsettle import orchestration

    settings = load_settings()
    with make_console().status("Starting PostgreSQL and Airflow"):
        access = orchestration.up(settings)
    typer.echo(f"Airflow   {access.address}")
    typer.echo(f"Desk      {access.address}/desk/")
    if settings.public_url:
        typer.echo(f"Proxy to  http://127.0.0.1:{urlsplit(settings.airflow_url).port}")
    if access.password:
        typer.echo(f"User      {access.user}")
        typer.echo(f"Password  {access.password}")
    if settings.auth_manager == "fab":
        typer.echo(f"Logins    {_TEAM_LOGINS}")
    typer.echo(f"Inbox     {settings.inbox}")
    typer.echo("Stop it with: shadowsettle down")


@commands.command()
def down() -> None:
    """Stop this home's Airflow and embedded PostgreSQL. The data stays."""
    settings = load_settings()
    stop_services(settings)
    typer.echo(f"Nothing is running for {settings.home}.")


@commands.command()
def service(
    name: Service,
    host: Annotated[str, typer.Option(help="The address that api-server listens on.")] = "127.0.0.1",
    check: Annotated[bool, typer.Option("--check", help="Start nothing, and exit with 0 if it is healthy.")] = False,
) -> None:
    """Run one part of a cluster with Celery workers, in the foreground. Run set-up first."""
    from shadowsettle.orchestration import cluster, health

    settings = load_settings()
    cluster.require_cluster(settings)
    if check:
        if not health.is_healthy(settings, name):
            raise ShadowsettleError(f"{name} is not healthy.")
        typer.echo(f"{name} is healthy.")
    elif name is Service.SET_UP:
        cluster.set_up(settings)
        path = settings.home / "airflow" / "passwords.json"
        if settings.auth_manager == "fab":
            typer.echo(f"Set up. The first logins are in {path}. {_TEAM_LOGINS}")
        else:
            typer.echo(f"Set up. The logins are in {path}.")
    else:
        cluster.become(settings, name, host)


@commands.command("users", context_settings={"ignore_unknown_options": True}, add_help_option=False)
def _users(arguments: Annotated[list[str] | None, typer.Argument()] = None) -> None:
    """List, create, delete and change a team's logins. It takes the arguments of `airflow users`."""
    from shadowsettle.orchestration._fab_logins import become_users_command

    become_users_command(load_settings(), arguments or ["--help"])


def stop_services(settings: Settings) -> None:
    from shadowsettle import orchestration
    from shadowsettle.warehouse.database import embedded

    try:
        orchestration.down(settings)
    finally:
        embedded.stop(settings)
