"""Makes the desk's app on first use. Every Airflow process loads the plugin, but only the API server serves it."""

from functools import cache
from typing import Any


@cache
def _app() -> Any:
    from shadowsettle.desk.app import create_app

    return create_app()


async def lazy_app(scope: Any, receive: Any, send: Any) -> None:
    await _app()(scope, receive, send)
