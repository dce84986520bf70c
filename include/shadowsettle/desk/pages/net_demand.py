"""A supplier unit's net demand on one day and statement: ours, the meter operator's and the market's."""

from decimal import Decimal
from typing import Literal

from fastapi import APIRouter, Response

from shadowsettle.desk.chart import Chart
from shadowsettle.desk.optional_fields import OptionalDate
from shadowsettle.desk.visit import Desk, Row
from shadowsettle.reports.sem import NEWEST_FIRST
from shadowsettle.warehouse.builds.scope import IRISH_TIME

routes = APIRouter()

# Whatever was left open is filled in with the recent day on which the versions are furthest apart.
# A day that has all three comes first.
MOST_TELLING = f"""
    with allowed as not materialized (
        select *, case when internal_status = 'ok' then internal_mwh end as complete_mwh from net_demand
        where %(unit)s in ('', supplier_unit) and %(statement)s in ('', statement)
            and (%(day)s::date is null or settlement_date = %(day)s)
    )
    select supplier_unit as unit, settlement_date as day, statement
    from allowed
    left join statements using (settlement_date, statement)
    where settlement_date > (select max(settlement_date) - 60 from allowed)
    group by supplier_unit, settlement_date, statement, statement_rank
    order by
        statement = 'latest',
        count(operator_mwh + statement_mwh) = 0,
        sum(greatest(complete_mwh, operator_mwh, statement_mwh) - least(complete_mwh, operator_mwh, statement_mwh))
            desc nulls last,
        settlement_date desc, supplier_unit, {NEWEST_FIRST}
    limit 1
"""

# Every unit has a row for every day and statement.
UNITS = """
    select distinct supplier_unit from net_demand
    where settlement_date = (select max(settlement_date) from net_demand) order by 1
"""
STATEMENTS = "select statement from statements group by 1 order by max(statement_rank) desc, statement desc"

IS_CHOSEN = "supplier_unit = %(unit)s and settlement_date = %(day)s and statement = %(statement)s"

HALF_HOURS = f"""
    select * from net_demand
    inner join net_demand_variances
        using (supplier_unit, statement, settlement_date, period, interval_start, internal_status)
    where {IS_CHOSEN} order by period
"""

LISTS = {
    "profiles": f"select * from profiled_demand where {IS_CHOSEN} order by load_profile, period",
    "generators": f"select * from generation_variances where {IS_CHOSEN} order by generator_id, interval_start",
    "movements": f"select * from net_demand_movements where {IS_CHOSEN} order by size_rank",
    "resettlement": """
        select * from expected_resettlement where supplier_unit = %(unit)s order by settlement_date desc, component
    """,
}

VERSIONS = {"Ours": "internal_mwh", "Meter operator": "operator_mwh", "Market": "statement_mwh"}


@routes.get("/net-demand")
def net_demand(
    desk: Desk,
    unit: str = "",
    day: OptionalDate = None,
    statement: str = "",
    show: Literal["half-hours", "profiles", "generators", "movements", "resettlement"] = "half-hours",
) -> Response:
    asked = {"unit": unit, "day": day, "statement": statement}
    chosen = next(iter(desk.rows(MOST_TELLING, asked)), asked)
    half_hours = desk.rows(HALF_HOURS, chosen)
    return desk.render(
        "net_demand/day.html",
        chosen=chosen,
        units=[row["supplier_unit"] for row in desk.rows(UNITS)],
        statements=[row["statement"] for row in desk.rows(STATEMENTS)],
        half_hours=half_hours,
        totals={name: _total(half_hours, column) for name, column in VERSIONS.items()},
        chart=_chart(half_hours) if half_hours else None,
        show=show,
        rows=desk.page(LISTS[show], chosen) if show in LISTS else half_hours,
    )


@routes.get("/net-demand/faults")
def faults(desk: Desk) -> Response:
    exceptions = "select * from aggregate_exceptions order by settlement_date desc, file_name, line_number, exception"
    return desk.render(
        "net_demand/faults.html",
        exceptions=desk.page(exceptions),
        mappings=desk.page(
            "select * from generator_mapping_faults order by generator_id, mprn, fault", name="mappings"
        ),
    )


def _total(half_hours: list[Row], column: str) -> Decimal | None:
    values = [row[column] for row in half_hours]
    return None if None in values else sum(values, Decimal(0))


def _chart(half_hours: list[Row]) -> Chart:
    ours = "Ours" if half_hours[0]["internal_status"] == "ok" else "Ours (incomplete)"
    return Chart(
        "Net demand by half-hour. The table of half-hours has the figures.",
        "MWh",
        [f"{row['interval_start'].astimezone(IRISH_TIME):%H:%M}" for row in half_hours],
        {ours if name == "Ours" else name: [row[column] for row in half_hours] for name, column in VERSIONS.items()},
    )
