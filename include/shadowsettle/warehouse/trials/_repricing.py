"""Rates for days that have not come move no line. To see their cost, a plan prices the days that we have at them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

from psycopg.sql import SQL, Identifier

from shadowsettle.errors import UsageError
from shadowsettle.warehouse.builds.scope import LIVE
from shadowsettle.warehouse.trials._files import TriedFile
from shadowsettle.warehouse.trials._inputs import Inputs, columns_of

if TYPE_CHECKING:
    from dbt.contracts.graph.nodes import ModelNode

RATES = "int_rates"

STRETCH = """
    delete from {{{{ this }}}} where {is_chosen} and {day} not between from_date and to_date;
    update {{{{ this }}}} set from_date = '0001-01-01', to_date = '9999-12-31' where {is_chosen}
"""

# The last day of each scheme that has a line to move.
LAST_DAYS = {
    "invoice_variances": "select scheme, period_end from {}",
    "estimates": "select scheme, (month_start + interval '1 month')::date - 1 from {}",
    "sem_invoice_variances": "select 'SEM', period_end from {}",
}


@dataclass(frozen=True)
class Repricing:
    day: date
    schemes: list[str]  # none means all


@dataclass(frozen=True)
class FutureRows:
    file: TriedFile
    first_day: date
    last_priced_day: date


def schemes_in(inputs: Inputs, files: Sequence[TriedFile]) -> list[str]:
    """The schemes that the files give rates for."""
    if not (file_ids := [file.file_id for file in files if "rates" in file.tables]):
        return []
    query = SQL("select distinct scheme from {} where file_id = any(%s) order by 1")
    rows = inputs.connection.execute(query.format(inputs.added_rows("raw", "rates")), [file_ids])
    return [scheme for (scheme,) in rows]


def stretch_rates(models: Sequence["ModelNode"], repricing: Repricing) -> str:
    """Makes the rates in force on the day hold on every day, and drops the others. Returns the model's id."""
    from dbt.artifacts.resources.v1.config import Hook

    rates = next((model for model in models if model.name == RATES), None)
    if rates is None or rates.config.materialized not in ("table", "incremental"):
        raise UsageError(f"--reprice-as-of needs the model {RATES} as a table, and these rules do not have it.")
    is_chosen = SQL("scheme = any({}::text[])").format(repricing.schemes) if repricing.schemes else SQL("true")
    statements = SQL(STRETCH).format(is_chosen=is_chosen, day=repricing.day).as_string()
    rates.config.post_hook = [*rates.config.post_hook, Hook(sql=statements)]
    return rates.unique_id


def future_rows(inputs: Inputs, file: TriedFile) -> FutureRows | None:
    """Tells if some of the file's rows start after the last day that is billed or estimated."""
    connection = inputs.connection
    days = [
        SQL(query).format(Identifier(LIVE, mart))
        for mart, query in LAST_DAYS.items()
        if columns_of(connection, Identifier(LIVE, mart))
    ]
    tables = [inputs.added_rows("raw", table) for table in file.tables]
    starts = [
        SQL("select valid_from from {} where file_id = {}").format(table, file.file_id)
        for table in tables
        if "valid_from" in columns_of(connection, table)
    ]
    if not days or not starts:
        return None
    query = SQL("""
        select min(valid_from), last_day
        from ({starts}) as starts, (
            select max(day) from ({days}) as days (scheme, day)
            where scheme = any({schemes}::text[]) or cardinality({schemes}::text[]) = 0
        ) as priced (last_day)
        where valid_from > last_day
        group by last_day
    """).format(
        starts=SQL(" union all ").join(starts), days=SQL(" union all ").join(days), schemes=schemes_in(inputs, [file])
    )
    found = connection.execute(query).fetchone()
    return FutureRows(file, *found) if found else None
