"""dbt's documentation and lineage, served to this machine only."""

from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds import build_record
from shadowsettle.warehouse.builds.scope import LIVE
from shadowsettle.warehouse.database.connection import connect
from shadowsettle.warehouse.project import dbt

HOST = "127.0.0.1"
FILES = {"index.html": "text/html", "manifest.json": "application/json", "catalog.json": "application/json"}

# dbt's page has its scripts inline, and among them a tracker that can load from the internet.
POLICY = (
    "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; "
    "img-src data:; font-src data:; connect-src 'self'"
)


def generate_docs(settings: Settings) -> dict[str, bytes]:
    """The site's files by name."""
    with connect(settings) as connection:
        build_record.lock(connection)  # a build works in the same folder
        project = dbt.Project(settings, LIVE)
        project.invoke(["docs", "generate", "--no-compile"], project.manifest)
        target = dbt.work_folder(settings, LIVE) / "target"
        project.manifest.write(str(target / "manifest.json"))  # dbt writes only one that it has parsed itself
        return {name: (target / name).read_bytes() for name in FILES}


def docs_server(site: dict[str, bytes], port: int) -> ThreadingHTTPServer:
    """A server that is bound, and has still to be run. Port 0 takes any free one."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            name = self.path.partition("?")[0].removeprefix("/") or "index.html"
            if self.headers.get("Host", "").partition(":")[0] not in (HOST, "localhost"):
                self.send_error(HTTPStatus.FORBIDDEN)  # another site's name that points here
            elif name not in site:
                self.send_error(HTTPStatus.NOT_FOUND)
            else:
                self.send_response(HTTPStatus.OK)
                self.send_header("Content-Type", f"{FILES[name]}; charset=utf-8")
                self.send_header("Content-Security-Policy", POLICY)
                self.end_headers()
                self.wfile.write(site[name])

        def log_message(self, format: str, *args: object) -> None:
            """Requests are not logged."""

    try:
        return ThreadingHTTPServer((HOST, port), Handler)
    except OSError as error:
        raise ShadowsettleError(f"Cannot serve on port {port}: {error.strerror}. Choose another with --port.") from None
