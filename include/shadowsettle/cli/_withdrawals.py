"""Commands that set a file aside: withdraw and dismiss."""

from typing import Annotated

import typer

from shadowsettle.cli.decisions import Note
from shadowsettle.cli.files import FILE_ID
from shadowsettle.cli.output import NEXT_BUILD
from shadowsettle.settings import load_settings

commands = typer.Typer()


@commands.command()
def withdraw(
    file_id: Annotated[int, FILE_ID],
    undo: Annotated[bool, typer.Option("--undo", help="Let it count again.")] = False,
    note: Note = None,
) -> None:
    """Make a loaded file count for nothing, as if it had never come."""
    from shadowsettle.decisions._files import withdraw_file
    from shadowsettle.landing.process_log import current_actor

    typer.echo(f"{withdraw_file(load_settings(), current_actor(), file_id, undo=undo, note=note)} {NEXT_BUILD}")


@commands.command()
def dismiss(
    file_id: Annotated[int, FILE_ID],
    undo: Annotated[bool, typer.Option("--undo", help="Let it ask for attention again.")] = False,
    note: Note = None,
) -> None:
    """Stop a held or rejected file asking for attention."""
    from shadowsettle.decisions._files import dismiss_file
    from shadowsettle.landing.process_log import current_actor

    typer.echo(dismiss_file(load_settings(), current_actor(), file_id, undo=undo, note=note))
