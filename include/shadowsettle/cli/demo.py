"""The demo command, which works in a home of its own."""

import os
import shlex
import shutil
import signal
import sys
from typing import Annotated

import typer

from shadowsettle.cli.services import stop_services
from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings, load_settings

commands = typer.Typer()

MARKER = ".made-by-demo"


@commands.command()
def demo(
    scale: Annotated[int, typer.Option(min=1, help="Multiplies the size of the supplier's portfolio.")] = 1,
    seed: Annotated[int, typer.Option(help="The same seed gives the same files.")] = 1,
) -> None:
    """Run the real DAGs under Airflow on a made-up supplier, print the findings and exit."""
    from shadowsettle.demo.run import run_demo

    settings = _fresh_home()
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        run_demo(settings, scale, seed)
    finally:
        stop_services(settings)
    program = shlex.quote("shadowsettle" if shutil.which("shadowsettle") else os.path.relpath(sys.argv[0]))
    typer.echo(
        "\nNothing is left running. To explore the result:\n"
        f"  export SHADOWSETTLE_HOME={shlex.quote(str(settings.home))}\n"
        f"  {program} findings                    # everything to take up with a sender\n"
        f"  {program} explain INVOICE LINE        # the working behind a finding\n"
        f"  {program} export invoice_variances    # every line, as CSV\n"
        f"  {program} sem --by day                # the wholesale bill against our meters\n"
        f"  {program} up                          # the DAG runs, in Airflow\n"
        f"  {program} down"
    )


def _fresh_home() -> Settings:
    """Empty `<home>/demo` and switch to it, with none of the user's settings: above all, not their database."""
    home = load_settings().create_home()
    if not (home / MARKER).exists():
        home /= "demo"
    if home.exists() and any(home.iterdir()) and not (home / MARKER).exists():
        raise ShadowsettleError(f"The demo empties {home}, but did not make it. Move that folder away first.")
    for name in [name for name in os.environ if name.upper().startswith("SHADOWSETTLE_")]:
        del os.environ[name]
    os.environ["SHADOWSETTLE_HOME"] = str(home)
    if home.exists():
        stop_services(load_settings())
        shutil.rmtree(home)
    home.mkdir(mode=0o700, parents=True)
    (home / MARKER).touch()
    return load_settings()
