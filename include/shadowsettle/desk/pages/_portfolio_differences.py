"""The typed meter point rows that the operator's messages contradict."""

from fastapi import APIRouter
from fastapi.responses import Response

from shadowsettle.desk.visit import Desk
from shadowsettle.reports._portfolio import COLUMN_LABELS, has_mart

routes = APIRouter()

DIFFERENCES = """
    select * from portfolio_differences
    where %(mprn)s in ('', mprn) and %(column)s in ('', column_name)
    order by valid_from desc, mprn, column_name
"""


@routes.get("/portfolio-differences")
def portfolio_differences(desk: Desk, mprn: str = "", column: str = "") -> Response:
    is_built = has_mart(desk.marts, "portfolio_differences")
    page = desk.page(DIFFERENCES, {"mprn": mprn.strip(), "column": column}) if is_built else None
    return desk.render("meter_points/differences.html", differences=page, labels=COLUMN_LABELS)
