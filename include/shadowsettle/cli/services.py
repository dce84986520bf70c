"""Commands that start and stop the services: up and down."""

import typer

from shadowsettle.cli.output import make_console
from shadowsettle.settings import Settings, load_settings

commands = typer.Typer()


@commands.command()
def up() -> None:
    """Start PostgreSQL, Airflow and the desk. A file dropped in the inbox then reaches the marts by itself."""
    from shadowsettle import orchestration

    settings = load_settings()
    with make_console().status("Starting PostgreSQL and Airflow"):
        access = orchestration.up(settings)
    typer.echo(f"Airflow   {access.address}")
    typer.echo(f"Desk      {access.address}/desk/")
    typer.echo(f"User      {access.user}")
    typer.echo(f"Password  {access.password}")
    typer.echo(f"Inbox     {settings.inbox}")
    typer.echo("Stop it with: shadowsettle down")


@commands.command()
def down() -> None:
    """Stop this home's Airflow and embedded PostgreSQL. The data stays."""
    settings = load_settings()
    stop_services(settings)
    typer.echo(f"Nothing is running for {settings.home}.")


def stop_services(settings: Settings) -> None:
    from shadowsettle import orchestration
    from shadowsettle.warehouse import embedded

    try:
        orchestration.down(settings)
    finally:
        embedded.stop(settings)
