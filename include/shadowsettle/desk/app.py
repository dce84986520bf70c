"""The desk's application: every module of `pages`, behind one guard."""

import pkgutil
from collections.abc import Awaitable, Callable
from importlib import import_module
from importlib.resources import files
from urllib.parse import quote, urlencode

import psycopg
from fastapi import Depends, FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import PlainTextResponse, RedirectResponse, Response
from starlette.exceptions import HTTPException

from shadowsettle.desk import pages
from shadowsettle.desk.access import NotLoggedIn, guard
from shadowsettle.desk.visit import render
from shadowsettle.errors import ShadowsettleError, UsageError

# No page has a script, and nothing loads from anywhere else.
HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; img-src 'self' data:; form-action 'self'; "
        "frame-ancestors 'self'; base-uri 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def create_app() -> FastAPI:
    app = FastAPI(dependencies=[Depends(guard)], openapi_url=None)
    for module in pkgutil.iter_modules(pages.__path__):
        app.include_router(import_module(f"{pages.__name__}.{module.name}").routes)
    app.get("/desk.css")(_stylesheet)
    app.middleware("http")(_add_headers)
    app.add_exception_handler(NotLoggedIn, _ask_for_login)
    for kind in (HTTPException, RequestValidationError, UsageError, ShadowsettleError, psycopg.Error):
        app.add_exception_handler(kind, _explain)
    return app


def _stylesheet() -> Response:
    return Response(files("shadowsettle.desk").joinpath("desk.css").read_bytes(), media_type="text/css")


async def _add_headers(request: Request, answer: Callable[[Request], Awaitable[Response]]) -> Response:
    response = await answer(request)
    for name, value in HEADERS.items():
        response.headers.setdefault(name, value)
    return response


def _ask_for_login(request: Request, _: Exception) -> Response:
    if request.method != "GET":
        return PlainTextResponse("Log in to Airflow first.", 401)
    airflow = request.scope.get("root_path", "").removesuffix("/desk")
    # The way back has no scheme or host, because behind a proxy the request's are not the browser's.
    query = request.scope["query_string"].decode("latin-1")
    back = quote(request.scope["path"]) + (f"?{query}" if query else "")
    return RedirectResponse(f"{airflow}/api/v2/auth/login?{urlencode({'next': back})}", 303)


def _explain(request: Request, error: Exception) -> Response:
    match error:
        case HTTPException():
            status, message = error.status_code, str(error.detail)
        case RequestValidationError():
            status, message = 400, " ".join(f"{fault['loc'][-1]}: {fault['msg']}." for fault in error.errors())
        case psycopg.errors.UndefinedTable():
            status, message = 503, "The marts have not been built yet. Put your files in the inbox."
        case psycopg.DataError():
            status, message = 400, f"One of the values cannot be used: {str(error).splitlines()[0]}"
        case psycopg.Error():
            status, message = 500, f"The database could not answer: {str(error).splitlines()[0]}"
        case _:
            status, message = 400, str(error)
    return render(request, "error.html", status, message=message)
