"""How commands write to the terminal."""

import typer
from rich.console import Console

WIDTH_WHEN_PIPED = 120
NEXT_BUILD = "The marts show it after the next build: shadowsettle run"


def make_console() -> Console:
    """A console on standard output. In a pipe or a log it is wide enough for the report tables."""
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = max(console.width, WIDTH_WHEN_PIPED)
    return console


def print_error(message: str) -> None:
    typer.secho(message, fg="red", err=True)
