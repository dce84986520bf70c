"""The diagnostic marts, one to a tab: what is billed oddly, not billed, or cannot be checked."""

from dataclasses import dataclass

from fastapi import APIRouter, HTTPException
from fastapi.responses import Response

from shadowsettle.desk.visit import Desk

routes = APIRouter()


@dataclass(frozen=True)
class Tab:
    title: str
    about: str
    columns: str
    order: str
    account: str | None = "mprn"  # the column that is searched


TABS = {
    "account_variances": Tab(
        "Account variances",
        "Where an invoice and our reference data differ.",
        "scheme invoice_number account check_name invoiced_value our_value",
        "invoice_id, account, check_name",
        "account",
    ),
    "uninvoiced_accounts": Tab(
        "Uninvoiced accounts",
        "Meter points that we supplied in an invoice's period, and that are not on it.",
        "scheme invoice_number mprn site_name tariff period_start period_end supplied_day_count",
        "period_end desc, invoice_id, mprn",
    ),
    "missing_determinants": Tab(
        "Missing determinants",
        "Charges that could not be checked for want of data.",
        "invoice_number line_number account charge timeslot missing_days missing_day_count invoiced_amount",
        "abs(invoiced_amount) desc nulls last, line_id",
        "account",
    ),
    "unsettled_reads": Tab(
        "Unsettled reads",
        "Reads that no DUoS invoice has billed, oldest first.",
        "mprn serial_number message_type timeslot period_start period_end consumption status age_days",
        "period_end, mprn, message_id, timeslot",
    ),
    "unmetered_accounts": Tab(
        "Unmetered accounts",
        "Meter points that we supply today, the longest without data first.",
        "mprn site_name jurisdiction metering last_data_date days_since_data",
        "days_since_data desc nulls first, mprn",
    ),
    "mic_reviews": Tab(
        "MIC reviews",
        "Sites whose maximum import capacity is far from their peak.",
        "mprn site_name finding mic_kva peak_kva suggested_mic_kva data_day_count yearly_saving_amount",
        "currency, yearly_saving_amount desc nulls last, mprn",
    ),
    "accruals": Tab(
        "Accruals",
        "What was used and is not yet billed, before VAT.",
        "month_start scheme tariff participant basis is_estimated account_count accrued_amount",
        "month_start desc, scheme, tariff, participant, basis, is_estimated",
        None,
    ),
}


@routes.get("/diagnostics")
@routes.get("/diagnostics/{mart}")
def diagnostics(desk: Desk, mart: str = "account_variances", account: str = "") -> Response:
    if not (tab := TABS.get(mart)):
        raise HTTPException(404, "There is no such diagnostic.")
    condition = f"{tab.account} = %(account)s" if tab.account and account.strip() else "true"
    rows = desk.page(f"select * from {mart} where {condition} order by {tab.order}", {"account": account.strip()})
    return desk.render("invoices/diagnostics.html", tabs=TABS, mart=mart, tab=tab, rows=rows)
