"""Selects the SEM's statements, set against the PIR, the meter operator's figures and ours."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum

from psycopg.sql import SQL, Composable, Identifier, Placeholder

from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.reports.marts import Marts, Row

BEST_AVAILABLE = "best_available"
SIDES = ("pir", "operator", "internal")


class Grain(StrEnum):
    HALF_HOUR = "half-hour"
    DAY = "day"
    INVOICE = "invoice"


MARTS = {Grain.HALF_HOUR: "sem_variances", Grain.DAY: "sem_daily_variances", Grain.INVOICE: "sem_invoice_variances"}
KEYS = {
    Grain.HALF_HOUR: ("supplier_unit", "settlement_date", "period", "component", "statement"),
    Grain.DAY: ("supplier_unit", "settlement_date", "component", "statement"),
    Grain.INVOICE: ("participant", "period_start", "period_end", "component", "statement", "invoice_number"),
}

NEWEST_FIRST = "statement_rank desc, statement desc"

# The days that lie behind the invoices' best_available rows, so that the three grains add up to each other.
IS_BEST_AVAILABLE = f"""
    (supplier_unit, component, settlement_date, statement) in (
        select distinct on (supplier_unit, component, settlement_date)
            supplier_unit, component, settlement_date, statement
        from sem_daily_variances as days
        order by
            supplier_unit, component, settlement_date,
            (participant, component, statement, settlement_date) in (
                select participant, component, source_statement, period_start + day_number
                from sem_invoice_variances, generate_series(0, period_end - period_start) as day_number
                where statement = 'best_available' and invoice_number is not null
            ) is true desc,
            {NEWEST_FIRST}
    )
"""

UNDER_REVIEW = """
    (
        select string_agg(part, ' ' order by part) from sem_reviews as reviews
        where (reviews.supplier_unit, reviews.statement, reviews.settlement_date, reviews.period)
            = (mart.supplier_unit, mart.statement, mart.settlement_date, mart.period)
    ) as under_review
"""


@dataclass(frozen=True)
class Selection:
    """Which rows and figures to show. A filter that is None lets every row through."""

    grain: Grain = Grain.INVOICE
    is_volumes: bool = False
    statement: str | None = BEST_AVAILABLE
    component: str | None = None
    from_date: date | None = None
    to_date: date | None = None
    tolerances: Mapping[str, Decimal] = field(default_factory=dict)  # a percentage for any of SIDES
    participant: str | None = None
    unit: str | None = None  # an invoice is a participant's, so this leaves invoices alone

    def __post_init__(self) -> None:
        if self.from_date and self.to_date and self.to_date < self.from_date:
            raise UsageError(f"The dates end on {self.to_date}, before they start on {self.from_date}.")
        for side, percent in self.tolerances.items():
            if side not in self.sides:
                why = "Volumes are compared with the PIR's, so a" if self.is_volumes else "A"
                raise UsageError(f"{why} tolerance is for one of {', '.join(self.sides)}, and not for {side}.")
            if not (percent.is_finite() and percent >= 0):
                raise UsageError(f"A tolerance is a percentage, zero or more, and {percent} is not.")

    @property
    def sides(self) -> tuple[str, ...]:
        """What the billed figure is compared with."""
        return SIDES[1:] if self.is_volumes else SIDES

    @property
    def parameters(self) -> dict[str, object]:
        return {**vars(self), **self.tolerances}

    @property
    def billed_column(self) -> str:
        return "pir_mwh" if self.is_volumes else "statement_amount"

    def compared_columns(self, side: str) -> tuple[str, str, str]:
        """A side's figure, its difference and its percentage."""
        if self.is_volumes:
            return f"{side}_mwh", f"{side}_mwh_difference", f"{side}_mwh_percent"
        return f"{side}_amount", f"{side}_difference", f"{side}_percent"

    def overcharge_columns(self, side: str) -> tuple[str, str, str]:
        """A side's figure, the billed figure less it, and that as a percentage. Positive is an overcharge."""
        if self.is_volumes:
            return f"{side}_mwh", f"{side}_excess_mwh", f"{side}_excess_percent"
        return f"{side}_amount", f"{side}_overcharge_amount", f"{side}_overcharge_percent"

    @property
    def _verdict_columns(self) -> list[str]:
        """What only the marts of the findings layer have."""
        columns = [column for side in self.sides for column in self.overcharge_columns(side)[1:]]
        if not self.is_volumes:
            columns += ["internal_low_amount", "internal_high_amount"]
            columns += ["confirmed_amount", "finding_amount", "unconfirmed_amount", "query_amount", "finding_count"]
            columns += ["invoice_overcharge_amount", "billed_as"] if self.grain is Grain.INVOICE else ["is_newest"]
        return columns

    @property
    def mart_columns(self) -> list[str]:
        columns = list(KEYS[self.grain])
        if self.grain is Grain.INVOICE:
            columns += ["source_statement", "missing_day_count"]
        if not self.is_volumes:
            columns += ["currency", *(["invoice_amount", "invoice_difference"] if self.grain is Grain.INVOICE else [])]
        compared = (column for side in self.sides for column in self.compared_columns(side))
        return [*columns, "internal_status", self.billed_column, *compared]

    @property
    def columns(self) -> list[str]:
        """The keys of each row, in order."""
        return self.mart_columns + (["under_review"] if self.grain is Grain.HALF_HOUR else []) + self._verdict_columns


def has_sem_marts(marts: Marts) -> bool:
    return marts.execute("select where to_regclass('sem_variances') is not null").rowcount > 0


def sem_rows(marts: Marts | None, selection: Selection, *, limit: int | None = None, offset: int = 0) -> list[Row]:
    """The selected rows in the order of their keys. `marts` comes from `open_marts`."""
    if marts is None or not has_sem_marts(marts):
        raise ShadowsettleError("The marts have not been built yet. Build them with: shadowsettle run")
    require_known_names(marts, selection)
    columns: list[Composable] = [Identifier(column) for column in selection.mart_columns]
    if selection.grain is Grain.HALF_HOUR:
        columns.append(SQL(UNDER_REVIEW))
    columns += _verdicts(marts, selection)
    query = SQL("select {} from {} as mart where {} order by {} limit %(limit)s offset %(offset)s").format(
        SQL(", ").join(columns),
        Identifier(MARTS[selection.grain]),
        selection_filter(selection),
        SQL(", ").join(map(Identifier, KEYS[selection.grain])),
    )
    return marts.execute(query, selection.parameters | {"limit": limit, "offset": offset}).fetchall()


def _verdicts(marts: Marts, selection: Selection) -> list[Composable]:
    """Marts from before the findings layer have no verdicts, and their differences have the other sign."""
    columns = marts.execute(SQL("select * from {} limit 0").format(Identifier(MARTS[selection.grain]))).description
    if any(column.name == "finding_amount" for column in columns or ()):
        return [Identifier(column) for column in selection._verdict_columns]
    older: dict[str, Composable] = dict.fromkeys(selection._verdict_columns, SQL("null"))
    for side in selection.sides:
        _, difference, percent = map(Identifier, selection.compared_columns(side))
        _, overcharge, overcharge_percent = selection.overcharge_columns(side)
        older[overcharge] = SQL("-{}").format(difference)
        older[overcharge_percent] = SQL("-sign({}) * abs({})").format(difference, percent)
    return [SQL("{} as {}").format(value, Identifier(column)) for column, value in older.items()]


def selection_filter(selection: Selection) -> Composable:
    """A where clause, which takes the selection's `parameters`."""
    is_invoice = selection.grain is Grain.INVOICE
    conditions: list[Composable] = []
    if selection.statement is None:
        conditions.append(SQL("statement <> 'best_available'"))  # those rows repeat others
    elif selection.statement == BEST_AVAILABLE and not is_invoice:
        conditions.append(SQL(IS_BEST_AVAILABLE))
    else:
        conditions.append(SQL("statement = %(statement)s"))
    if selection.component is not None:
        conditions.append(SQL("component = %(component)s"))
    if selection.participant is not None:
        conditions.append(SQL("participant = %(participant)s"))
    if selection.unit is not None and not is_invoice:
        conditions.append(SQL("supplier_unit = %(unit)s"))
    if selection.from_date:
        conditions.append(SQL("period_end >= %(from_date)s" if is_invoice else "settlement_date >= %(from_date)s"))
    if selection.to_date:
        conditions.append(SQL("period_start <= %(to_date)s" if is_invoice else "settlement_date <= %(to_date)s"))
    for side in selection.tolerances:
        _, difference, percent = map(Identifier, selection.compared_columns(side))
        # A difference from a billed zero has no percentage, and is beyond any tolerance.
        conditions.append(SQL("coalesce(abs({}) >= {}, {} <> 0)").format(percent, Placeholder(side), difference))
    return SQL(" and ").join(conditions)


def require_known_names(marts: Marts, selection: Selection) -> None:
    """A misspelt name would select nothing, which reads as if nothing were wrong."""
    _require_known(marts, "statement", selection.statement, BEST_AVAILABLE)
    _require_known(marts, "component", selection.component)


def _require_known(marts: Marts, column: str, value: str | None, *always_known: str) -> None:
    if value is None or value in always_known:
        return
    query = SQL("select distinct {} as name from sem_invoice_variances").format(Identifier(column))
    known = {row["name"] for row in marts.execute(query)}
    if known and value not in known:
        raise UsageError(f'No SEM bill has the {column} "{value}". There are: {", ".join(sorted(known))}.')
