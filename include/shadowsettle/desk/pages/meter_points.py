"""Find a meter point, and see its static data, use, reads, messages, usage factors and bills."""

from datetime import date
from typing import Annotated, Literal

from fastapi import APIRouter, Form, HTTPException, Response

from shadowsettle import decisions
from shadowsettle.desk.chart import Chart
from shadowsettle.desk.optional_fields import OptionalDate, OptionalNumber
from shadowsettle.desk.visit import Desk, Row, Visit
from shadowsettle.errors import UsageError

routes = APIRouter()

USUAL_DAYS, MOST_DAYS = 92, 1100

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
"""

# Billed days count, so that a gap after the last data shows.
DAYS_OF_INTEREST = """
    select min(first_date) as first_date, max(last_date) as last_date from (
        select min(read_date), max(read_date) from interval_days where mprn = %(mprn)s
        union all
        select min(period_start), max(period_end) from register_reads where mprn = %(mprn)s
        union all
        select min(period_start), max(period_end) from invoice_variances where account = %(mprn)s
    ) as spans (first_date, last_date)
"""

DAILY_USE = """
    with days as (
        select %(first)s::date + number as day from generate_series(0, %(last)s::date - %(first)s::date) as number
    ),

    used as (
        select
            read_date as day, 'interval' as metering, serial_number, energy as kwh,
            interval_count = expected_count as is_whole
        from interval_days
        where mprn = %(mprn)s and register = '50' and read_date between %(first)s and %(last)s and interval_count > 0
        union all
        select day, 'period', serial_number, consumption / (period_end - period_start + 1), consumption is not null
        from register_reads inner join days on day between period_start and period_end
        where mprn = %(mprn)s and unit = 'KWH' and not is_export and status not in ('withdrawn', 'superseded')
    )

    select
        days.day,
        sum(used.kwh) as kwh,
        points.is_supplied is true and (
            bool_and(used.is_whole) is not true
            or count(distinct used.serial_number) < (
                select count(*) from meters
                where mprn = %(mprn)s and metering = points.metering
                    and daterange(valid_from, valid_to, '[]') @> days.day
                    and (metering = 'period' or registers ~ '\\m50\\M')
            )
        ) as is_gap
    from days
    left join meter_points as points
        on points.mprn = %(mprn)s and daterange(points.valid_from, points.valid_to, '[]') @> days.day
    left join used on days.day = used.day and used.metering = coalesce(points.metering, used.metering)
    group by days.day, points.is_supplied, points.metering
    order by days.day
"""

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
        select market_timestamp, message_type, read_date, status, exception, detail, file_name, line_number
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
    days = _daily_use(desk, mprn, from_date, to_date)
    gaps = [place for place, day in enumerate(days) if day["is_gap"]]
    labels = [str(day["day"]) for day in days]
    series = {"Import. A read is spread evenly over its days.": [day["kwh"] for day in days]}
    return desk.render(
        "meter_points/meter_point.html",
        mprn=mprn,
        history=history,
        meters=desk.rows("select * from meters where mprn = %(mprn)s order by valid_from desc, serial_number", wanted),
        chart=Chart(f"Daily use of {mprn}", "kWh", labels, series, gaps) if days else None,
        gap_runs=[
            (labels[first], labels[last])
            for first, last in zip(
                (place for place in gaps if place - 1 not in gaps),
                (place for place in gaps if place + 1 not in gaps),
                strict=True,
            )
        ],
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


def _daily_use(desk: Visit, mprn: str, first: date | None, last: date | None) -> list[Row]:
    known = desk.rows(DAYS_OF_INTEREST, {"mprn": mprn})[0]
    last = last or known["last_date"] or first
    if last is None:
        return []
    if first is None:
        earliest = min(known["first_date"] or last, last)
        first = date.fromordinal(max(last.toordinal() - USUAL_DAYS + 1, earliest.toordinal()))
    if last < first:
        raise UsageError(f"The dates end on {last}, before they start on {first}.")
    if (last - first).days >= MOST_DAYS:
        raise UsageError(f"The chart shows at most {MOST_DAYS} days at a time.")
    return desk.rows(DAILY_USE, {"mprn": mprn, "first": first, "last": last})
