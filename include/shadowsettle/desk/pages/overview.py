"""The first page: the headline that the command line prints, and what needs attention."""

from fastapi import APIRouter
from fastapi.responses import Response

from shadowsettle.desk._without_findings import money_at_stake
from shadowsettle.desk.visit import Desk
from shadowsettle.reports import _verdicts, findings
from shadowsettle.reports._portfolio import differing_point_count

routes = APIRouter()

SHOWN = 6
QUERIES_SHOWN = 3

# The headline's two amounts, divided up.
STAKES = """
    select
        currency, scheme, kind,
        coalesce(sum(open_amount) filter (where open_amount > 0), 0) as overcharged_amount,
        coalesce(-sum(open_amount) filter (where open_amount < 0), 0) as undercharged_amount
    from findings
    where certainty <> 'query' and open_amount <> 0
    group by currency, scheme, kind
    order by overcharged_amount desc, undercharged_amount desc, scheme, kind
"""

FILES = """
    select file_id, file_name, state, reason, count(*) over () as file_count
    from ops.stopped_files()
    where needs_attention
    order by file_id desc
    limit %s
"""


@routes.get("/")
def overview(desk: Desk) -> Response:
    files = desk.rows(FILES, [SHOWN])
    if not desk.rows("select where to_regclass('invoice_variances') is not null"):
        return desk.render("overview/unsettled.html", files=files)
    marts, has_findings = desk.marts, desk.has_findings
    deadlines = _verdicts.GB_DEADLINES if has_findings else findings.DEADLINES
    attention = {
        "deadlines": desk.rows(deadlines, [SHOWN]) if findings.has_gb_marts(marts) else [],
        "files": files,
        "exceptions": desk.rows(findings.EXCEPTIONS),
        "differing_point_count": differing_point_count(marts),
    }
    if not has_findings:
        return desk.render("overview/without_findings.html", **money_at_stake(desk, SHOWN), **attention)
    headlines = _verdicts.headlines(marts)
    for row in headlines:
        row["biggest"] = _verdicts.biggest_open(marts, row["currency"], SHOWN)
        row["queries"] = _verdicts.biggest_open(marts, row["currency"], QUERIES_SHOWN, are_queries=True)
    return desk.render(
        "overview/overview.html",
        headlines=headlines,
        stakes=desk.rows(STAKES),
        unconfirmed=_verdicts.unconfirmed(marts),
        **attention,
    )
