"""Commands about loose money on the bills: credits list, match and unmatch."""

from typing import Annotated

import typer

from shadowsettle.cli.decisions import Note
from shadowsettle.cli.output import NEXT_BUILD, make_console
from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import load_settings

commands = typer.Typer()
group = typer.Typer(help="List adjustments and other loose money, and match it to findings.", no_args_is_help=True)
commands.add_typer(group, name="credits")

Credit = Annotated[str, typer.Argument(metavar="CREDIT", help="Its id, as `credits list` shows it.")]


@group.command("list")
def list_them(
    is_all: Annotated[bool, typer.Option("--all", help="Also those of which nothing is left.")] = False,
    account: Annotated[str | None, typer.Option(help="Only this MPRN or supplier unit.")] = None,
) -> None:
    """Show the credits and debits that no finding has used up."""
    from shadowsettle.reports._credit_list import credits, print_credits
    from shadowsettle.reports._portfolio import has_mart
    from shadowsettle.reports.marts import open_marts

    with open_marts(load_settings()) as marts:
        if marts is None or not has_mart(marts, "credits"):
            raise ShadowsettleError(
                "The marts have no credits yet. Build them with this release's rules: shadowsettle run"
            )
        rows = credits(marts, account=account, is_left_only=not is_all)
    if rows:
        print_credits(rows, make_console())
    else:
        whose = f" for {account}" if account else ""
        typer.echo(f"No credit or debit {'has been billed' if is_all else 'is left over'}{whose}.")


@group.command()
def match(
    credit: Credit,
    findings: Annotated[list[str], typer.Argument(metavar="FINDING...", help="Their ids, in the order to serve them.")],
    note: Note = None,
) -> None:
    """Set what is left of a credit against findings of any account or days."""
    from shadowsettle.decisions._credits import match_credit
    from shadowsettle.landing.process_log import current_actor

    typer.echo(f"{match_credit(load_settings(), current_actor(), credit, findings, note=note)} {NEXT_BUILD}")


@group.command()
def unmatch(
    credit: Credit,
    findings: Annotated[list[str] | None, typer.Argument(metavar="[FINDING...]", help="Without any, all.")] = None,
    note: Note = None,
) -> None:
    """Undo a person's match of a credit."""
    from shadowsettle.decisions._credits import unmatch_credit
    from shadowsettle.landing.process_log import current_actor

    typer.echo(f"{unmatch_credit(load_settings(), current_actor(), credit, findings or (), note=note)} {NEXT_BUILD}")
