"""What a page is given: the marts as of one moment, paging, and the way to answer."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any
from urllib.parse import quote, unquote, urlencode

import psycopg
from fastapi import Depends, HTTPException, Request
from fastapi.responses import HTMLResponse, RedirectResponse, Response
from psycopg.rows import dict_row

from shadowsettle.desk.access import Visitor
from shadowsettle.desk.templating import templates
from shadowsettle.reports import _verdicts
from shadowsettle.settings import Settings, load_settings
from shadowsettle.warehouse.database.connection import connect

PAGE_SIZE = 50
NOTICE_COOKIE = "desk_notice"

Row = dict[str, Any]
Parameters = Sequence[Any] | Mapping[str, Any] | None


@dataclass(frozen=True)
class Page:
    rows: list[Row]
    number: int
    previous_url: str | None
    next_url: str | None


@dataclass(frozen=True)
class Visit:
    request: Request
    visitor: Visitor
    settings: Settings
    connection: psycopg.Connection  # read-only, and sees one published build throughout

    @property
    def marts(self) -> psycopg.Cursor[Row]:
        """A cursor such as the reports' queries take."""
        return self.connection.cursor(row_factory=dict_row)

    @property
    def has_findings(self) -> bool:
        """False for marts that older rules built."""
        return _verdicts.has_findings(self.marts)

    def rows(self, query: str, parameters: Parameters = None) -> list[Row]:
        return self.marts.execute(query, parameters).fetchall()

    def row(self, query: str, parameters: Parameters, otherwise: str) -> Row:
        """The first row, or a page that says `otherwise`."""
        if not (rows := self.rows(query, parameters)):
            raise HTTPException(404, otherwise)
        return rows[0]

    def page(self, query: str, parameters: Parameters = None, name: str = "page") -> Page:
        """One page of a query that ends in `order by`. Nothing is counted, so a long list costs little."""
        return self.page_from(
            lambda limit, offset: self.rows(f"{query} limit {limit} offset {offset}", parameters), name
        )

    def page_from(self, fetch: Callable[[int, int], list[Row]], name: str = "page") -> Page:
        """One page of the rows that `fetch` gives for a limit and an offset."""
        asked = self.request.query_params.get(name, "1")
        number = max(int(asked), 1) if asked.isascii() and asked.isdigit() and len(asked) < 9 else 1
        rows = fetch(PAGE_SIZE + 1, (number - 1) * PAGE_SIZE)

        def link(to: int) -> str:
            kept = [(key, value) for key, value in self.request.query_params.multi_items() if key != name]
            return "?" + urlencode([*kept, (name, to)])

        has_next = len(rows) > PAGE_SIZE
        return Page(
            rows[:PAGE_SIZE], number, link(number - 1) if number > 1 else None, link(number + 1) if has_next else None
        )

    def render(self, template: str, **values: Any) -> Response:
        return render(self.request, template, **values)

    def redirect(self, path: str, notice: str, **query: Any) -> Response:
        """Answers a form by redirecting to a page of the desk, which shows the notice once."""
        response = RedirectResponse(url(self.request, path, **query), 303)
        response.set_cookie(NOTICE_COOKIE, quote(notice[:900]), max_age=60, **_cookie_scope(self.request))
        return response

    def download(self, content: bytes, file_name: str, media_type: str) -> Response:
        disposition = f"attachment; filename*=UTF-8''{quote(file_name, safe='')}"
        return Response(content, media_type=media_type, headers={"Content-Disposition": disposition})


def url(request: Request, path: str, **query: Any) -> str:
    """The address of a page of the desk, wherever Airflow is mounted. Blank values are left out."""
    given = {name: value for name, value in query.items() if value is not None and value != ""}
    return str(request.scope.get("root_path", "")) + quote(path) + ("?" + urlencode(given) if given else "")


def render(request: Request, template: str, status: int = 200, **values: Any) -> Response:
    notice = request.cookies.get(NOTICE_COOKIE)
    page = templates.get_template(template).render(
        visitor=getattr(request.state, "visitor", None),
        url=lambda path, **query: url(request, path, **query),
        here=request.url.path.removeprefix(request.scope.get("root_path", "")),
        asked=request.query_params,
        notice=notice and unquote(notice),
        **values,
    )
    response = HTMLResponse(page, status)
    if notice:
        response.delete_cookie(NOTICE_COOKIE, **_cookie_scope(request))
    return response


def _cookie_scope(request: Request) -> dict[str, Any]:
    """Limits the notice's cookie to the desk. It can name a customer, so a shared host's other apps must not get it."""
    return {"path": url(request, "/"), "secure": request.url.scheme == "https", "httponly": True, "samesite": "strict"}


def desk_settings() -> Settings:
    return load_settings()


def _visit(request: Request, settings: Annotated[Settings, Depends(desk_settings)]) -> Iterator[Visit]:
    with connect(settings) as connection:
        connection.execute("set search_path = marts; begin isolation level repeatable read read only")
        yield Visit(request, request.state.visitor, settings, connection)
        connection.execute("rollback")


Desk = Annotated[Visit, Depends(_visit)]
