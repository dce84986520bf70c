"""The desk's pages without Airflow around them, for testing what they show. test_live_desk.py has the real login."""

from dataclasses import dataclass, field

from fastapi import FastAPI
from fastapi.testclient import TestClient
from lxml import html

from shadowsettle.desk.access import Visitor, airflow_visitor
from shadowsettle.desk.app import create_app
from shadowsettle.desk.visit import desk_settings

TOKEN = "token"


@dataclass
class DeskClient:
    settings: object
    name: str = "analyst"
    can_edit: bool = True
    settles_asked: list = field(default_factory=list)

    def __post_init__(self):
        desk = create_app()
        visitor = Visitor(self.name, self.can_edit, TOKEN, lambda: self.settles_asked.append(True))
        desk.dependency_overrides = {airflow_visitor: lambda: visitor, desk_settings: lambda: self.settings}
        outer = FastAPI()
        outer.mount("/desk", desk)
        self.http = TestClient(outer)

    def get(self, path, **query):
        return self.http.get(f"/desk{path}", params=query or None)

    def post(self, path, files=None, **fields):
        return self.http.post(f"/desk{path}", data={"form_token": TOKEN, **fields}, files=files)

    def page(self, path, **query):
        """The page's main element."""
        response = self.get(path, **query)
        assert response.status_code == 200, response.text
        return html.fromstring(response.text).find(".//main")

    def text(self, path, **query):
        return " ".join(self.page(path, **query).text_content().split())
