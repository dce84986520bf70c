"""Find a meter point, and see its history, use, reads, messages, usage factors and bills."""

from datetime import date
from itertools import groupby
from typing import Annotated, Literal

from fastapi import APIRouter, Form, HTTPException, Response

from shadowsettle import decisions
from shadowsettle.desk._daily_use import daily_use
from shadowsettle.desk._value_sources import ValueSources
from shadowsettle.desk.chart import Chart
from shadowsettle.desk.optional_fields import OptionalDate, OptionalNumber
from shadowsettle.desk.visit import Desk, Page, Row, Visit
from shadowsettle.errors import UsageError
from shadowsettle.reports._portfolio import COLUMN_LABELS, has_mart

routes = APIRouter()

SEARCH = """
    select distinct on (mprn) * from meter_points
    where %(search)s = '' or mprn in (
        select mprn from meter_points
        where strpos(mprn, %(search)s) > 0 or strpos(lower(site_name), lower(%(search)s)) > 0
    )
    order by mprn, valid_from desc
"""

IS_MENTIONED = """
    select where exists (select from message_exceptions where mprn = %(mprn)s)
        or exists (select from invoice_variances where account = %(mprn)s)
        or exists (select from messages where mprn = %(mprn)s)
"""

DIFFERENCES = "select * from portfolio_differences where mprn = %s order by valid_from desc, column_name"

LISTS = {
    "bills": """
        select * from invoice_variances where account = %(mprn)s
        order by invoice_date desc, invoice_id, line_number, line_id
    """,
    "reads": """
        select * from meter_reads where mprn = %(mprn)s
        order by period_end desc, market_timestamp desc, message_id, register_number
    """,
    "days": "select * from interval_days where mprn = %(mprn)s order by read_date desc, serial_number, register",
    "messages": """
        select
            mprn, message_id, market_timestamp, message_type, read_date, status, exception, detail,
            file_name, line_number
        from messages where mprn = %(mprn)s order by market_timestamp desc, read_date desc, message_id
    """,
    "factors": "select * from usage_factors where mprn = %(mprn)s order by valid_from desc, timeslot",
}


@routes.get("/meter-points")
def search(desk: Desk, search: str = "") -> Response:
    return desk.render("meter_points/search.html", points=desk.page(SEARCH, {"search": search.strip()}))


@routes.get("/meter-points/{mprn}")
def meter_point(
    desk: Desk,
    mprn: str,
    show: Literal["bills", "reads", "days", "messages", "factors"] = "bills",
    from_date: OptionalDate = None,
    to_date: OptionalDate = None,
) -> Response:
    wanted = {"mprn": mprn}
    history = desk.rows("select * from meter_points where mprn = %(mprn)s order by valid_from desc", wanted)
    if not history and not desk.rows(IS_MENTIONED, wanted):
        raise HTTPException(404, f"There is no meter point {mprn}.")
    days = daily_use(desk, mprn, from_date, to_date)
    de_energised = [place for place, day in enumerate(days) if _is_de_energised(history, day["day"])]
    gaps = [place for place, day in enumerate(days) if day["is_gap"] and place not in de_energised]
    labels = [str(day["day"]) for day in days]
    series = {"Import. A read is spread evenly over its days.": [day["kwh"] for day in days]}
    return desk.render(
        "meter_points/meter_point.html",
        mprn=mprn,
        history=history,
        sources=ValueSources.of(desk.marts, mprn),
        differences=_differences(desk, mprn),
        labels=COLUMN_LABELS,
        meters=desk.rows("select * from meters where mprn = %(mprn)s order by valid_from desc, serial_number", wanted),
        chart=Chart(f"Daily use of {mprn}", "kWh", labels, series, gaps) if days else None,
        gap_runs=_runs(gaps, labels),
        de_energised_runs=_runs(de_energised, labels),
        show=show,
        rows=desk.page(LISTS[show], wanted),
    )


@routes.post("/meter-points/{mprn}/usage-factors")
def override_usage_factor(
    desk: Desk,
    mprn: str,
    timeslot: Annotated[str, Form()],
    valid_from: Annotated[date, Form()],
    valid_to: Annotated[OptionalDate, Form()] = None,
    usage_factor_kwh: Annotated[OptionalNumber, Form()] = None,
    undo: Annotated[bool, Form()] = False,
    note: Annotated[str, Form()] = "",
) -> Response:
    if usage_factor_kwh is None and not undo:
        raise UsageError("Give the usage factor, in kWh a year.")
    factor = None if undo else usage_factor_kwh
    decisions.override_usage_factor(
        desk.settings, desk.visitor.name, mprn, timeslot.strip(), factor, valid_from, valid_to, note=note or None
    )
    desk.visitor.start_settle()
    notice = "Recorded. The usage factors will show it when the settle that has started is done."
    return desk.redirect(f"/meter-points/{mprn}", notice, show="factors")


def _differences(desk: Visit, mprn: str) -> Page:
    if not has_mart(desk.marts, "portfolio_differences"):
        return Page([], 1, None, None)
    return desk.page(DIFFERENCES, [mprn], "differences_page")


def _is_de_energised(history: list[Row], day: date) -> bool:
    return any(
        row.get("is_energised") is False and row["valid_from"] <= day <= (row["valid_to"] or day) for row in history
    )


def _runs(places: list[int], labels: list[str]) -> list[tuple[str, str]]:
    """The first and last label of each run of neighbouring places."""
    runs = ([place for _, place in run] for _, run in groupby(enumerate(places), lambda pair: pair[1] - pair[0]))
    return [(labels[run[0]], labels[run[-1]]) for run in runs]
