"""Lays a document out as one HTML page, which has no script and loads nothing."""

from datetime import datetime
from decimal import Decimal
from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from shadowsettle.reports.document import UNKNOWN, Document, Kind
from shadowsettle.reports.wording import number
from shadowsettle.warehouse.builds.scope import IRISH_TIME


def as_html(document: Document) -> bytes:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    template = environment.from_string(files("shadowsettle.reports").joinpath("html_page.html").read_text("utf-8"))
    return template.render(document=document, shown=_shown, text=Kind.TEXT).encode()


def _shown(value: object, kind: Kind) -> str:
    match value:
        case None:
            return "" if kind is Kind.TEXT else UNKNOWN
        case Decimal() | int() if kind is not Kind.TEXT:
            return f"{value:,.2f}" if kind is Kind.MONEY else number(value)
        case datetime():
            return f"{value.astimezone(IRISH_TIME):%Y-%m-%d %H:%M}"
        case _:
            return str(value)
