"""Makes every request to the API server look as if it had come straight to the `public_url` setting.

Airflow and FAB build redirects, and mark cookies as secure, from the request's scheme and host, which behind a proxy
are not the browser's. Taking them from the setting means that no forwarded header has to be sent, or trusted.
"""

from collections.abc import Awaitable, Callable
from typing import Any
from urllib.parse import urlsplit


class AtPublicAddress:
    def __init__(self, app: Callable[..., Awaitable[None]], public_url: str) -> None:
        self.app = app
        self.address = urlsplit(public_url)

    async def __call__(self, scope: dict[str, Any], receive: Any, send: Any) -> None:
        if scope["type"] == "http":
            others = [(name, value) for name, value in scope["headers"] if name != b"host"]
            scope["headers"] = [(b"host", self.address.netloc.encode()), *others]
            scope["scheme"] = self.address.scheme
            # Tasks and health checks ask without the path, and some proxies take it off.
            if not f"{scope['path']}/".startswith(f"{self.address.path}/"):
                scope["path"] = self.address.path + scope["path"]
                scope["raw_path"] = self.address.path.encode() + scope["raw_path"]
        await self.app(scope, receive, send)
