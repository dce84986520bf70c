"""What stands around a live Airflow in the tests: a TLS proxy, a browser and an API client."""

import os
import shutil
import socket
import ssl
import subprocess
from contextlib import closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import httpx
import pytest
from playwright.sync_api import expect, sync_playwright

PATH = "/finance/settlement"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Forwarder(BaseHTTPRequestHandler):
    """The least helpful of proxies: it serves one path, replaces Host, and adds no X-Forwarded header."""

    def forward(self):
        if not self.path.startswith(f"{PATH}/"):
            return self.send_error(404)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        headers = {name: value for name, value in self.headers.items() if name.lower() != "host"}
        path = self.path.removeprefix(PATH) if self.server.strips_path else self.path
        with closing(HTTPConnection("127.0.0.1", self.server.airflow_port)) as airflow:
            airflow.request(self.command, path, body, headers)
            answer = airflow.getresponse()
            self.send_response_only(answer.status)
            for name, value in answer.getheaders():
                if name.lower() != "transfer-encoding":
                    self.send_header(name, value)
            self.end_headers()
            self.wfile.write(answer.read())

    do_GET = do_POST = do_PATCH = do_DELETE = forward

    def log_message(self, *_):
        pass


@contextmanager
def tls_proxy(folder, airflow_port):
    key, certificate = folder / "key.pem", folder / "certificate.pem"
    words = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([*words.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    with ThreadingHTTPServer(("127.0.0.1", 0), Forwarder) as proxy:
        proxy.socket = context.wrap_socket(proxy.socket, server_side=True, do_handshake_on_connect=False)
        proxy.airflow_port, proxy.strips_path = airflow_port, False
        proxy.address = f"https://127.0.0.1:{proxy.server_port}{PATH}"
        proxy.trust = ssl.create_default_context(cafile=certificate)
        Thread(target=proxy.serve_forever, daemon=True).start()
        try:
            yield proxy
        finally:
            proxy.shutdown()


@contextmanager
def chromium():
    if not (program := shutil.which("chromium")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("The browser tests need chromium on the PATH.")
    expect.set_options(timeout=90_000)
    with sync_playwright() as playwright, closing(playwright.chromium.launch(executable_path=program)) as browser:
        yield browser


@dataclass
class Site:
    address: str
    passwords: dict
    trust: ssl.SSLContext | bool

    @contextmanager
    def client(self, user=None):
        with httpx.Client(base_url=self.address, timeout=60, trust_env=False, verify=self.trust) as client:
            if user:
                login = client.post("/auth/token", json={"username": user, "password": self.passwords[user]})
                client.headers["Authorization"] = f"Bearer {login.json()['access_token']}"
            yield client

    def log_in(self, browser, user, path="/desk/"):
        """A new browser tab that asked for a page, was sent to Airflow's own form, and has come back."""
        tab = browser.new_page(viewport={"width": 1280, "height": 860}, ignore_https_errors=True)
        tab.set_default_timeout(90_000)
        tab.goto(self.address + path)
        tab.locator("input[name=username]").fill(user)
        tab.locator("input[name=password]").fill(self.passwords[user])
        tab.keyboard.press("Enter")
        tab.wait_for_url(lambda address: address == self.address + path)
        return tab


def rights(client):
    """What a session may do now, on the desk and in Airflow's API. The changes that it tries change nothing."""
    return {
        right
        for right, is_held in {
            "read the desk": client.get("/desk/desk.css").status_code == 200,
            "edit on the desk": "did not come from the desk" in client.post("/desk/disputes").text,
            "read the API": client.get("/api/v2/dags").status_code == 200,
            "edit in the API": client.patch("/api/v2/dags/absent", json={"is_paused": True}).status_code == 404,
        }.items()
        if is_held
    }


VIEWERS_RIGHTS = {"read the desk", "read the API"}
EDITORS_RIGHTS = VIEWERS_RIGHTS | {"edit on the desk", "edit in the API"}
