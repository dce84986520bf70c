"""Commands for those who query the marts themselves: reader and docs."""

from contextlib import suppress
from typing import Annotated

import typer

from shadowsettle.cli.output import make_console
from shadowsettle.settings import load_settings

commands = typer.Typer()


@commands.command()
def reader() -> None:
    """Make a read-only database role for BI tools, or give it a new password, and print its URL."""
    from shadowsettle.landing.process_log import current_actor
    from shadowsettle.warehouse.database.reader import reset_reader

    typer.echo(reset_reader(load_settings(), current_actor()))


@commands.command()
def docs(port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 0) -> None:
    """Serve dbt's documentation and lineage of the models on this machine, until Ctrl-C."""
    from shadowsettle.warehouse.project.lineage import HOST, docs_server, generate_docs

    with make_console().status("Generating the documentation"):
        site = generate_docs(load_settings())
    with docs_server(site, port) as server, suppress(KeyboardInterrupt):
        typer.echo(f"Serving http://{HOST}:{server.server_port}/ until Ctrl-C.")
        server.serve_forever()
