"""Reads what messages have said of the portfolio. Marts built by older rules have none of it, and give nothing."""

from datetime import date

from shadowsettle.reports.marts import Marts, Row

# The columns that messages can state, in the order in which they are shown.
COLUMN_LABELS = {
    "status": "Supply",
    "is_energised": "Energised",
    "supplier_unit": "Supplier unit",
    "metering": "Metering",
    "duos_tariff": "DUoS tariff",
    "load_profile": "Load profile",
    "loss_factor_code": "Loss factor code",
    "mic_kva": "MIC, kVA",
    "mec_kva": "MEC, kVA",
    "meter_configuration": "Meter configuration",
    "settlement_class": "Settlement class",
    "jurisdiction": "Jurisdiction",
    "site_name": "Name",
    "tuos_tariff": "TUoS tariff",
}

VALUE_ON_DAY = """
    select * from meter_point_values
    where mprn = %s and column_name = %s and daterange(valid_from, valid_to, '[]') @> %s::date
"""


def has_mart(marts: Marts, name: str) -> bool:
    return marts.execute("select where to_regclass(%s) is not null", [name]).rowcount > 0


def rows_if_built(marts: Marts, mart: str, query: str, *parameters: object) -> list[Row]:
    """The rows of a query on that mart, or none if the mart is not there."""
    return marts.execute(query, parameters).fetchall() if has_mart(marts, mart) else []


def value_on(marts: Marts, mprn: str | None, column: str, day: date) -> Row | None:
    """A value and where it came from, unless a typed row rules that day."""
    return next(iter(rows_if_built(marts, "meter_point_values", VALUE_ON_DAY, mprn, column, day)), None)


def is_kept_by_messages(marts: Marts, mprn: str | None) -> bool:
    """Whether messages keep the meter point. Of one that we do not know, whether they keep any."""
    query = """
        select where exists (select from meter_point_values where mprn = %s)
            or not exists (select from meter_points where mprn = %s) and exists (select from meter_point_values)
    """
    return bool(rows_if_built(marts, "meter_point_values", query, mprn, mprn))


def differing_point_count(marts: Marts) -> int:
    """How many meter points have a typed row that the messages contradict."""
    rows = rows_if_built(marts, "portfolio_differences", "select count(distinct mprn) from portfolio_differences")
    return rows[0]["count"] if rows else 0


def unused_types(marts: Marts) -> list[Row]:
    return rows_if_built(marts, "unused_messages", "select * from unused_messages order by message_type")
