"""The desk inside a real Airflow: a team's logins behind a proxy, and an analyst's work in a real browser."""

import json
import os
import re
import subprocess
import sys
import time
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import pytest
from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from desk.hosting import EDITORS_RIGHTS, PATH, VIEWERS_RIGHTS, Site, chromium, free_port, rights, tls_proxy
from shadowsettle import bundled, orchestration
from shadowsettle.desk.app import create_app
from shadowsettle.errors import ShadowsettleError
from shadowsettle.landing.steps import land
from shadowsettle.orchestration import processes
from shadowsettle.orchestration.services import SERVICES
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.database.connection import connect

PATIENCE_SECONDS = 400
STRANGERS_READ = """<ieXMLDocument>
<MessageHeader MessageTypeCode="300" MarketTimestamp="2026-11-03T06:00:00" SenderID="DSO" RecipientID="S90"/>
<MPRNLevelInfo MPRN="10777777777" NetworksReferenceNumber="N1" ReadDate="2026-11-02"><MeterID SerialNumber="1">
<RegisterLevelInfo RegisterTypeCode="01" TimeslotCode="24H" UOM_Code="KWH" ReadingValue="9"
 PreviousReadDate="2026-09-03" Consumption="5"/>
</MeterID></MPRNLevelInfo></ieXMLDocument>
"""


@dataclass
class Airflow(Site):
    settings: object
    proxy: object
    parsed_when_ready: int = 0

    def value(self, query, *parameters):
        with connect(self.settings) as connection:
            return connection.execute(query, parameters or None).fetchone()[0]

    def wait_for(self, wanted, query, *parameters):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while (found := self.value(query, *parameters)) != wanted:
            assert time.monotonic() < deadline, f"Still {found!r}. See {self.settings.home}/airflow/logs"
            time.sleep(1)


def kill_up_while_it_waits(settings):
    variables = {"SHADOWSETTLE_HOME": str(settings.home), "SHADOWSETTLE_DATABASE_URL": settings.database_url}
    with subprocess.Popen(shadowsettle("up"), env=os.environ | variables) as first:
        while not SERVICES.keys() <= processes.running(settings).keys():
            assert first.poll() is None
            time.sleep(0.1)
        first.kill()


def shadowsettle(*words):
    return [Path(sys.executable).with_name("shadowsettle"), *words]


@pytest.fixture(scope="module")
def airflow(desk_settings, tmp_path_factory):
    """A team's Airflow: FAB's logins, behind TLS and under a path, on a server that writes dates day first."""
    read = tmp_path_factory.mktemp("read") / "300_stranger.xml"
    read.write_text(STRANGERS_READ)
    land(desk_settings, [read])
    settle(desk_settings)
    with connect(desk_settings) as connection:
        connection.execute(f"alter database {connection.info.dbname} set datestyle = 'SQL, DMY'")
    port = free_port()
    with tls_proxy(tmp_path_factory.mktemp("proxy"), port) as proxy:
        (desk_settings.home / "shadowsettle.toml").write_text(
            f'auth_manager = "fab"\npublic_url = "{proxy.address}"\nairflow_url = "http://127.0.0.1:{port}"\n'
            'users = "viewer:viewer, leaver:user"\n'
        )
        settings = Settings(home=desk_settings.home, database_url=desk_settings.database_url)
        try:
            kill_up_while_it_waits(settings)
            access = orchestration.up(settings)
            passwords = json.loads((settings.home / "airflow" / "passwords.json").read_text())
            assert access == orchestration.Access(proxy.address, "admin", passwords["admin"])
            airflow = Airflow(access.address, passwords, proxy.trust, settings, proxy)
            airflow.parsed_when_ready = airflow.value("select count(*) from airflow.dag")
            yield airflow
        finally:
            orchestration.down(settings)


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def page(browser, airflow):
    tab = airflow.log_in(browser, "admin")
    requested = []
    tab.on("request", lambda sent: requested.append(sent.url))
    yield tab
    tab.close()
    assert [address for address in requested if not address.startswith((airflow.address, "data:"))] == []


def every_route():
    """Each method and path of the desk, with something in place of each parameter."""
    paths = create_app().openapi()["paths"]
    routes = [(method.upper(), "/desk" + re.sub(r"\{[^}]+\}", "1", path)) for path in paths for method in paths[path]]
    assert {("GET", "/desk/"), ("GET", "/desk/desk.css"), ("POST", "/desk/disputes")} <= set(routes)
    return routes


def form_token(client):
    return re.search(r'name="form_token" value="(\w+)"', client.get("/desk/files").text)


def test_up_after_a_killed_up_returns_only_when_airflow_is_ready(airflow):
    assert airflow.parsed_when_ready >= len(list(bundled.folder("dags").glob("*.py")))


def test_up_does_not_report_logins_that_the_running_airflow_lacks(airflow):
    with pytest.raises(ShadowsettleError, match="running with another auth_manager or public_url"):
        orchestration.up(airflow.settings.model_copy(update={"auth_manager": "simple"}))


def test_no_route_answers_without_a_login(airflow):
    with airflow.client() as stranger:
        for method, path in every_route():
            answer = stranger.request(method, path)
            if method == "GET":
                assert (answer.status_code, answer.text) == (303, ""), path
                assert answer.headers["location"].startswith(f"{PATH}/api/v2/auth/login?"), path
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


def test_a_lowered_role_and_a_removed_user_count_from_the_next_request(airflow, browser):
    tab = airflow.log_in(browser, "leaver")
    with airflow.client("admin") as admin, airflow.client("leaver") as leaver:
        assert rights(leaver) == EDITORS_RIGHTS
        lowered = admin.patch("/auth/fab/v1/users/leaver?update_mask=roles", json={"roles": [{"name": "Viewer"}]})
        assert lowered.status_code == 200, lowered.text
        assert rights(leaver) == VIEWERS_RIGHTS
        tab.reload()
        expect(tab.locator(".who")).to_contain_text("leaver (viewer)")

        variables = {
            "SHADOWSETTLE_HOME": str(airflow.settings.home),
            "SHADOWSETTLE_DATABASE_URL": airflow.settings.database_url,
        }
        with subprocess.Popen(shadowsettle("users", "delete", "-u", "leaver"), env=os.environ | variables) as command:
            while command.poll() is None:  # The session is in use throughout, so any cache would hold it.
                leaver.get("/desk/desk.css")
                time.sleep(0.5)
        assert command.returncode == 0
        assert rights(leaver) == set()
    tab.reload()
    expect(tab.locator("input[name=password]")).to_be_visible()
    tab.close()


@pytest.mark.parametrize("strips_path", [False, True])
def test_a_login_comes_back_to_its_page_and_nothing_leaves_the_public_address(
    airflow, browser, monkeypatch, strips_path
):
    monkeypatch.setattr(airflow.proxy, "strips_path", strips_path)
    tab = airflow.log_in(browser, "viewer", "/desk/reference/rates?search=DG6&on=2026-10-31")
    expect(tab.locator("[aria-current=page]").first).to_have_text("Reference data")
    targets = tab.evaluate("[...document.querySelectorAll('[href], form')].map(each => each.href || each.action)")
    assert [target for target in targets if not target.startswith(f"{airflow.address}/")] == ["data:,"]
    cookies = {cookie["name"]: (cookie["secure"], cookie["path"]) for cookie in tab.context.cookies()}
    assert cookies == {"_token": (True, f"{PATH}/"), "session": (True, f"{PATH}/")}
    tab.get_by_role("link", name="Airflow", exact=True).click()
    expect(tab.get_by_label("Desk", exact=True)).to_have_attribute("href", f"{PATH}/desk/")
    tab.close()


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


def test_a_credit_is_matched_to_a_finding_and_the_match_is_undone(airflow, page):
    credit_id, left = airflow.value(
        "select array[credit_id::text, left_amount::text] from marts.credits"
        " where left_amount < 0 and currency = 'EUR' order by left_amount"
    )
    page.goto(f"{airflow.address}/desk/")
    page.get_by_role("link", name="Credits", exact=True).click()
    page.locator(f"a[href$='{credit_id}']").click()
    page.get_by_label("Match to 770102, line 2, energy 00D").check()  # an overcharge of thousands, so it takes it all
    page.get_by_label("Note").fill("As <b>agreed</b>")
    page.get_by_role("button", name="Match to the ticked findings").click()
    airflow.wait_for(0, "select left_amount from marts.credits where credit_id = %s", credit_id)

    page.get_by_role("link", name="Findings", exact=True).click()
    page.locator("input[name=account]").fill("10000000001")
    page.locator("select[name=kind]").select_option(label="wrong charge")
    page.get_by_role("button", name="Filter").click()
    credited = f"-€{-Decimal(left):,}"
    page.get_by_role("row").filter(has_text=credited).get_by_role("link", name="energy 00D").click()
    expect(page.locator("#credits tbody")).to_contain_text(f"As <b>agreed</b>{credited}")
    page.locator("#credits").get_by_role("link").click()
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_role("status")).to_contain_text("Undid the match")
    airflow.wait_for(Decimal(left), "select left_amount from marts.credits where credit_id = %s", credit_id)


def test_an_exception_is_ignored_with_who_and_why(airflow, page):
    page.goto(f"{airflow.address}/desk/")
    page.get_by_role("link", name="Messages", exact=True).click()
    page.get_by_label("Choose unknown meter point of 10777777777").check()
    page.get_by_label("Note").fill("Not our customer")
    with page.expect_response(lambda answer: answer.request.method == "POST") as sent:
        page.get_by_role("button", name="Ignore").click()
    assert {f"Path={PATH}/desk/", "Secure"} <= set(sent.value.header_value("set-cookie").split("; "))
    expect(page.get_by_role("status")).to_be_visible()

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
