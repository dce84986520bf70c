"""Commands that try rules without publishing anything: dbt, plan and verify."""

import sys
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer
from pydantic import ValidationError

from shadowsettle.cli.output import make_console
from shadowsettle.errors import UsageError
from shadowsettle.settings import Rules, Settings, load_settings

commands = typer.Typer()

Overlay = Annotated[
    Path | None,
    typer.Option(exists=True, file_okay=False, metavar="DIR", help="Use this overlay in place of the home's."),
]
ProjectFolder = Annotated[
    Path | None,
    typer.Option(exists=True, file_okay=False, metavar="DIR", help="Use this dbt project in place of the home's."),
]


@commands.command()
def dbt(
    words: Annotated[list[str] | None, typer.Argument(metavar="-- ARGS", help="A dbt command and its flags.")] = None,
    accounts: Annotated[str, typer.Option(metavar="A,B", help="Use only these MPRNs' data.")] = "",
    sample: Annotated[int | None, typer.Option(min=1, metavar="N", help="Use only the data of N MPRNs.")] = None,
    overlay: Overlay = None,
    project: ProjectFolder = None,
    drop: Annotated[bool, typer.Option("--drop", help="Drop the development schemas, and run nothing.")] = False,
) -> None:
    """Run a dbt command in the development schemas, on whole data. The live marts are only read."""
    from shadowsettle.warehouse.trials._development import drop_results, run_dbt

    if drop == bool(words):
        raise UsageError("Give either a dbt command, as in `shadowsettle dbt -- run -s my_mart`, or --drop.")
    settings = _settings_with(overlay, project, [])
    if not words:
        dropped = drop_results(settings)
        typer.echo(f"Dropped {', '.join(dropped)}." if dropped else "There are no development schemas.")
        return
    named = [account.strip() for account in accounts.split(",") if account.strip()]
    raise typer.Exit(run_dbt(settings, words, named, sample or 0, lambda line: typer.echo(line, err=True)))


@commands.command()
def plan(
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="[FILES]...", help="Reference files that are not yet loaded.")
    ] = None,
    overlay: Overlay = None,
    project: ProjectFolder = None,
    changes: Annotated[
        list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Try a setting. It may be repeated.")
    ] = None,
    reprice_as_of: Annotated[
        datetime | None,
        typer.Option(formats=["%Y-%m-%d"], metavar="DATE", help="Price every day at the rates in force on this one."),
    ] = None,
    csv: Annotated[bool, typer.Option("--csv", help="Write every line that moves as CSV, and no report.")] = False,
    out: Annotated[
        Path | None, typer.Option(dir_okay=False, metavar="FILE", help="Write that CSV to a file as well.")
    ] = None,
) -> None:
    """Show what edited rules, changed settings or new reference files would move. Nothing is published or loaded."""
    from shadowsettle.reports._plan import caveat_lines, print_plan, tried_lines, write_lines
    from shadowsettle.warehouse.trials._plan import make_plan

    if out and not out.absolute().parent.is_dir():
        raise UsageError(f"Cannot write {out}: there is no folder {out.absolute().parent}.")
    settings = _settings_with(overlay, project, changes or [])
    result = make_plan(settings, files or [], reprice_as_of.date() if reprice_as_of else None)
    if csv:
        write_lines(result, sys.stdout)
        for line in (*tried_lines(result), *caveat_lines(result)):
            typer.echo(line, err=True)
    else:
        print_plan(result, make_console())
    if out:
        with out.open("w", encoding="utf-8", newline="") as output:
            write_lines(result, output)


@commands.command()
def verify() -> None:
    """Build everything from nothing beside the live marts, run every test, and list any row that differs."""
    from shadowsettle.reports._differences import verification_lines
    from shadowsettle.warehouse.trials._verify import verify_marts

    result = verify_marts(load_settings())
    for line in verification_lines(result):
        typer.echo(line)
    if result.differences or result.failed_tests:
        raise typer.Exit(1)


def _settings_with(overlay: Path | None, project: Path | None, changes: list[str]) -> Settings:
    settings = load_settings()
    given = {}
    for change in changes:
        name, has_value, value = (part.strip() for part in change.partition("="))
        if not has_value or name not in Rules.model_fields:
            raise UsageError(f'--set takes NAME=VALUE, not "{change}". The names are {", ".join(Rules.model_fields)}.')
        given[name] = value
    try:
        rules = Rules.model_validate(settings.rules | given)
    except ValidationError as error:
        faults = "; ".join(f"{fault['loc'][0]}: {fault['msg']}" for fault in error.errors())
        raise UsageError(f"A value of --set is wrong. {faults}.") from None
    folders = {"overlay_dir": overlay, "dbt_project_dir": project}
    chosen = {name: folder.resolve() for name, folder in folders.items() if folder}
    return settings.model_copy(update=dict(rules) | chosen)
