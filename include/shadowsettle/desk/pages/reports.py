"""An invoice's report, to download."""

from uuid import UUID

from fastapi import APIRouter
from fastapi.responses import Response
from psycopg.rows import dict_row

from shadowsettle.desk.visit import Desk
from shadowsettle.reports.document import Document
from shadowsettle.reports.html_page import as_html
from shadowsettle.reports.invoice import invoice_document
from shadowsettle.reports.workbook import MEDIA_TYPE, as_workbook

routes = APIRouter()


@routes.get("/invoices/{invoice_id}/report.xlsx")
def download_workbook(desk: Desk, invoice_id: UUID) -> Response:
    document = _document(desk, invoice_id)
    return desk.download(as_workbook(document), f"{document.file_stem}.xlsx", MEDIA_TYPE)


@routes.get("/invoices/{invoice_id}/report.html")
def download_page(desk: Desk, invoice_id: UUID) -> Response:
    document = _document(desk, invoice_id)
    return desk.download(as_html(document), f"{document.file_stem}.html", "text/html")


def _document(desk: Desk, invoice_id: UUID) -> Document:
    desk.row("select 1 from invoices where invoice_id = %s", [invoice_id], "There is no such invoice.")
    return invoice_document(desk.connection.cursor(row_factory=dict_row), invoice_id)
