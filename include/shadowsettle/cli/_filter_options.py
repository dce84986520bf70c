"""The options that `findings` and `export` filter by."""

from typing import TYPE_CHECKING, Annotated

import typer

from shadowsettle.errors import UsageError

if TYPE_CHECKING:
    from shadowsettle.warehouse.results._filters import Filters

Words = list[str] | None

Month = Annotated[Words, typer.Option(metavar="YYYY-MM", help="The month of the last day billed.")]
Scheme = Annotated[Words, typer.Option(metavar="CODE", help="Such as ROI_DUOS, GB_CFD or SEM.")]
Invoice = Annotated[Words, typer.Option(metavar="NUMBER", help="An invoice number.")]
Account = Annotated[Words, typer.Option(metavar="ID", help="An MPRN, a supplier unit or a GB party.")]
Kind = Annotated[Words, typer.Option(metavar="CODE", help="Such as charge, tariff, invoice_total or half_hour.")]
Certainty = Annotated[Words, typer.Option(metavar="CODE", help="exact, at_least or query.")]
State = Annotated[Words, typer.Option(metavar="CODE", help="Of a finding: new, disputed or recovered.")]
MinAmount = Annotated[str | None, typer.Option(metavar="AMOUNT", help="At least this much, over or under.")]
MaxAmount = Annotated[str | None, typer.Option(metavar="AMOUNT", help="At most this much, over or under.")]


def filters_of(*given: Words | str) -> "Filters":
    """Takes the options in the order above. A blank, as from an unset shell variable, must not select everything."""
    from dataclasses import fields

    from shadowsettle.warehouse.results._filters import Filters

    typed = dict(zip((field.name for field in fields(Filters)), given, strict=True))
    for name, value in typed.items():
        if any(not word.strip() for word in ([value] if isinstance(value, str) else value or ())):
            raise UsageError(f"--{name.replace('_', '-')} was given a blank value.")
    return Filters.parse(**typed)  # type: ignore[arg-type]
