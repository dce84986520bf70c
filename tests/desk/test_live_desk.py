"""The desk inside a real Airflow: its login, and an analyst's work in a real browser."""

import json
import os
import re
import shutil
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx
import pytest
from playwright.sync_api import expect, sync_playwright
from python_calamine import CalamineWorkbook

from shadowsettle import orchestration
from shadowsettle.desk.app import create_app
from shadowsettle.landing.steps import land
from shadowsettle.warehouse.build import settle
from shadowsettle.warehouse.connection import connect

PATIENCE_SECONDS = 400
STRANGERS_READ = """<ieXMLDocument>
<MessageHeader MessageTypeCode="300" MarketTimestamp="2026-11-03T06:00:00" SenderID="DSO" RecipientID="S90"/>
<MPRNLevelInfo MPRN="10777777777" NetworksReferenceNumber="N1" ReadDate="2026-11-02"><MeterID SerialNumber="1">
<RegisterLevelInfo RegisterTypeCode="01" TimeslotCode="24H" UOM_Code="KWH" ReadingValue="9"
 PreviousReadDate="2026-09-03" Consumption="5"/>
</MeterID></MPRNLevelInfo></ieXMLDocument>
"""


@dataclass
class Airflow:
    settings: object
    address: str
    passwords: dict

    @contextmanager
    def client(self, user=None):
        with httpx.Client(base_url=self.address, timeout=60, trust_env=False) as client:
            if user:
                login = client.post("/auth/token", json={"username": user, "password": self.passwords[user]})
                client.headers["Authorization"] = f"Bearer {login.json()['access_token']}"
            yield client

    def value(self, query, *parameters):
        with connect(self.settings) as connection:
            return connection.execute(query, parameters or None).fetchone()[0]

    def wait_for(self, wanted, query, *parameters):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while (found := self.value(query, *parameters)) != wanted:
            assert time.monotonic() < deadline, f"Still {found!r}. See {self.settings.home}/airflow/logs"
            time.sleep(1)


@pytest.fixture(scope="module")
def airflow(desk_settings, tmp_path_factory):
    read = tmp_path_factory.mktemp("read") / "300_stranger.xml"
    read.write_text(STRANGERS_READ)
    land(desk_settings, [read])
    settle(desk_settings)
    try:
        access = orchestration.up(desk_settings)
        passwords = json.loads((desk_settings.home / "airflow" / "passwords.json").read_text())
        yield Airflow(desk_settings, access.address, passwords)
    finally:
        orchestration.down(desk_settings)


@pytest.fixture(scope="module")
def page(request):
    """A browser tab, logged in through Airflow's own form."""
    if not (chromium := shutil.which("chromium")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("The browser tests need chromium on the PATH.")
    airflow = request.getfixturevalue("airflow")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        tab = browser.new_page(viewport={"width": 1280, "height": 860})
        tab.set_default_timeout(90_000)
        expect.set_options(timeout=90_000)
        tab.goto(f"{airflow.address}/desk/")
        tab.locator("input[name=username]").fill("admin")
        tab.locator("input[name=password]").fill(airflow.passwords["admin"])
        tab.keyboard.press("Enter")
        tab.wait_for_url(f"{airflow.address}/desk/")
        requested = []
        tab.on("request", lambda sent: requested.append(sent.url))
        yield tab
        browser.close()
    assert [address for address in requested if not address.startswith((airflow.address, "data:"))] == []


def every_route():
    """Each method and path of the desk, with something in place of each parameter."""
    paths = create_app().openapi()["paths"]
    routes = [(method.upper(), "/desk" + re.sub(r"\{[^}]+\}", "1", path)) for path in paths for method in paths[path]]
    assert {("GET", "/desk/"), ("GET", "/desk/desk.css"), ("POST", "/desk/disputes")} <= set(routes)
    return routes


def form_token(client):
    return re.search(r'name="form_token" value="(\w+)"', client.get("/desk/files").text)


def test_no_route_answers_without_a_login(airflow):
    with airflow.client() as stranger:
        for method, path in every_route():
            answer = stranger.request(method, path)
            if method == "GET":
                assert (answer.status_code, answer.text) == (303, ""), path
                assert answer.headers["location"].startswith("/api/v2/auth/login?"), path
            else:
                assert answer.status_code == 401, path


def test_a_viewer_can_look_but_change_nothing(airflow):
    with airflow.client("viewer") as viewer:
        assert form_token(viewer) is None
        for method, path in every_route():
            answer = viewer.request(method, path)
            if method == "GET":
                assert answer.status_code in (200, 400, 404), path  # the parameters name nothing
            else:
                assert answer.status_code == 403 and "viewer" in answer.text, path
        assert viewer.get("/desk/").status_code == 200


def test_a_form_from_another_site_is_refused(airflow):
    with airflow.client("admin") as admin:
        token = {"form_token": form_token(admin)[1]}
        for method, path in every_route():
            if method != "GET":
                assert admin.post(path, data={"form_token": "guessed"}).status_code == 403, path
                assert admin.post(path, data=token, headers={"Sec-Fetch-Site": "cross-site"}).status_code == 403, path
        assert admin.post("/desk/disputes", data=token).status_code == 400  # let in, and told that it names no line


def press_tab_until(page, text):
    for _ in range(60):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.textContent").strip() == text:
            return
    pytest.fail(f"The keyboard does not reach {text!r}.")


def test_overview_to_a_dispute_ready_to_send_by_keyboard(airflow, page, tmp_path):
    page.goto(f"{airflow.address}/desk/")
    press_tab_until(page, "770102, line 2")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    expect(page.locator("main")).to_contain_text("10000000001")
    press_tab_until(page, "Raise a dispute")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    press_tab_until(page, "Download the workbook")
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    download.value.save_as(saved := Path(tmp_path, "dispute.xlsx"))

    workbook = CalamineWorkbook.from_path(saved)
    cells = [
        cell for name in workbook.sheet_names for row in workbook.get_sheet_by_name(name).to_python() for cell in row
    ]
    overcharge = airflow.value(
        "select variance from marts.invoice_variances"
        " where invoice_number = '770102' and line_number = 2 and timeslot = '00D'"
    )
    assert overcharge > 1000 and float(overcharge) in cells
    assert any("made_up_rates.csv, line" in str(cell) for cell in cells)


def test_an_exception_is_ignored_with_who_and_why(airflow, page):
    page.goto(f"{airflow.address}/desk/")
    page.get_by_role("link", name="Messages", exact=True).click()
    page.get_by_label("Choose unknown meter point of 10777777777").check()
    page.get_by_label("Note").fill("Not our customer")
    page.get_by_role("button", name="Ignore").click()

    decision = "select array[is_ignored::text, decided_by, note] from marts.message_exceptions where mprn = %s"
    airflow.wait_for(["true", "admin", "Not our customer"], decision, "10777777777")


def test_a_changed_rate_moves_the_variance(airflow, page):
    line_id = airflow.value(
        "select line_id from marts.invoice_variances where tariff = 'DG6' and charge = 'standing' and variance = 0"
        " and state = 'normal' and (period_start, period_end) = ('2026-10-16', '2026-10-31') order by line_id"
    )
    page.goto(f"{airflow.address}/desk/reference/rates?search=DG6&on=2026-10-31")
    page.get_by_role("row").filter(has_text="standing").get_by_role("link", name="Change").click()
    page.get_by_label("Rate", exact=True).fill("1675")  # 365 a year more than 1310, from 26 October
    page.get_by_role("button", name="Save").click()

    airflow.wait_for(-6, "select variance from marts.invoice_variances where line_id = %s", line_id)  # 6 days x 1
    page.goto(f"{airflow.address}/desk/lines/{line_id}")
    expect(page.get_by_role("row").filter(has_text="standing").first).to_contain_text("-€6.00")
    assert airflow.value("select received_by from marts.files order by file_id desc") == "admin"
