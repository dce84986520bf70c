"""`shadowsettle overlay`: keeps a folder of only the rules that a user adds or replaces."""

import difflib
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from shadowsettle import __version__, bundled
from shadowsettle.cli.copy import _say_which_line_to_add
from shadowsettle.cli.output import print_error
from shadowsettle.errors import UsageError
from shadowsettle.settings import Settings, load_settings

if TYPE_CHECKING:
    from shadowsettle.warehouse.project._overlay.originals import Standing

commands = typer.Typer()
overlay = typer.Typer(help="Add to the rules or replace some, and keep the rest as shipped.", no_args_is_help=True)
commands.add_typer(overlay, name="overlay")

Folder = Annotated[
    Path | None,
    typer.Option("--overlay", file_okay=False, metavar="FOLDER", help="By default overlay_dir, or else ./overlay."),
]
NAMES = typer.Argument(metavar="NAME...", help="A rule's name, or KIND:NAME as `overlay status` prints it.")
NEW_FOLDERS = ("models/staging", "models/intermediate", "models/marts", "macros", "seeds", "tests")


@overlay.command()
def init(folder: Annotated[Path | None, typer.Argument(file_okay=False, metavar="[FOLDER]")] = None) -> None:
    """Start an overlay, by default in ./overlay. While it is empty it changes nothing."""
    from shadowsettle.warehouse.project._overlay.files import read_overlay

    _, folder = _with_overlay(folder)
    if folder.exists():
        read_overlay(folder)
    for name in NEW_FOLDERS:
        (folder / name).mkdir(parents=True, exist_ok=True)
    typer.echo(f"The overlay is {folder}. Put new files there, or take one of ours: shadowsettle overlay add NAME")
    _say_how_to_use(folder)


@overlay.command()
def add(names: Annotated[list[str], NAMES], folder: Folder = None) -> None:
    """Take a model, macro, seed or test of ours, to edit. yaml:NAME takes its entry, and rows:NAME extends a seed."""
    from shadowsettle.warehouse.project._overlay.taking import take

    settings, folder = _with_overlay(folder)
    for path in take(settings, folder, names):
        typer.echo(f"Edit {path}")
    _say_how_to_use(folder)


@overlay.command()
def status(folder: Folder = None) -> None:
    """List what the overlay adds and replaces. Exits with 1 if we have changed one that it replaces."""
    settings, folder = _with_overlay(folder)
    standings = _standings(settings, [])
    typer.echo(f"Overlay: {folder}" + ("" if standings else " (empty)"))
    width = max((len(each.change.label) for each in standings), default=0)
    for each in standings:
        verb = "adds" if each.change.ours is None else "replaces"
        typer.echo(f"  {verb:<9}{each.change.label:<{width}}  {each.change.path}")
        if each.news:
            typer.secho(f"           {each.news}", fg="yellow")
    if any(each.news for each in standings):
        typer.echo("See what we changed with: shadowsettle overlay diff NAME")
        typer.echo("Bring it into your file, or decide not to. Then: shadowsettle overlay accept NAME")
        raise typer.Exit(1)


@overlay.command()
def diff(names: Annotated[list[str] | None, NAMES] = None, folder: Folder = None) -> None:
    """Show how ours has changed since you took it, for the named rules or for all."""
    changed = [each for each in _standings(_with_overlay(folder)[0], names or []) if each.news]
    for each in changed:
        then, now = ((text or "").splitlines() for text in (each.original.text, each.change.ours))
        old, new = (f"{each.change.label} in {release}" for release in (each.original.release, __version__))
        typer.echo("\n".join(difflib.unified_diff(then, now, old, new, lineterm="")))
    if not changed:
        typer.echo("Ours has not changed since you took it.")


@overlay.command()
def accept(names: Annotated[list[str], NAMES], folder: Folder = None) -> None:
    """Record that you have dealt with our change to a rule. Your file stays as it is."""
    from shadowsettle.warehouse.project._overlay.originals import record

    settings, _ = _with_overlay(folder)
    changes = [each.change for each in _standings(settings, names)]
    record(settings, {change.key: change.ours for change in changes})
    typer.echo(f"Recorded as up to date with {__version__}: {', '.join(change.label for change in changes)}.")


@overlay.command("from-copy")
def from_copy(
    copy: Annotated[
        Path | None, typer.Argument(file_okay=False, metavar="[COPY]", help="By default dbt_project_dir.")
    ] = None,
    original: Annotated[
        Path | None,
        typer.Option(file_okay=False, metavar="FOLDER", help="For a copy from an older release, an unedited one."),
    ] = None,
    folder: Folder = None,
) -> None:
    """Make an overlay of your edits to a whole copy of the dbt project. The copy is left as it is."""
    from shadowsettle.warehouse.project._overlay.taking import take_edits

    settings, folder = _with_overlay(folder)
    shipped = bundled.folder("dbt_project").resolve()
    copy = (copy or settings.dbt_project_dir).resolve()
    if copy == shipped:
        raise UsageError("This home uses the shipped rules. Give the folder of your copy.")
    written, left = take_edits(settings, folder, copy, original or shipped)
    typer.echo("\n".join([f"Files written to {folder}: {len(written)}.", *(f"  {path}" for path in written)]))
    if settings.dbt_project_dir != shipped:
        typer.echo("Take dbt_project_dir out of your settings when you switch to the overlay.")
    _say_how_to_use(folder)
    if left:
        print_error("\n  ".join(["An overlay cannot hold these, so ours will apply:", *left]))
        raise typer.Exit(1)


def _print_notices(settings: Settings) -> None:
    """For `run` and `status`."""
    from shadowsettle.warehouse.project._overlay.notices import notices

    for notice in notices(settings):
        typer.secho(notice, fg="yellow", err=True)


def _with_overlay(folder: Path | None) -> tuple[Settings, Path]:
    settings = load_settings()
    folder = (folder or settings.overlay_dir or Path("overlay")).resolve()
    return settings.model_copy(update={"overlay_dir": folder}), folder


def _say_how_to_use(folder: Path) -> None:
    _say_which_line_to_add("overlay", "overlay_dir", folder, load_settings())


def _standings(settings: Settings, names: list[str]) -> list["Standing"]:
    """Of the named rules, or with no names of all."""
    from shadowsettle.warehouse.project._overlay.composed import changes_in
    from shadowsettle.warehouse.project._overlay.originals import standings

    every = standings(settings, changes_in(settings))
    called = [(each, {each.change.label, each.change.label.partition(":")[2]}) for each in every]
    if unknown := set(names).difference(*(words for _, words in called)):
        raise UsageError(f"The overlay has nothing named {min(unknown)}. See: shadowsettle overlay status")
    return [each for each, words in called if not names or words.intersection(names)]
