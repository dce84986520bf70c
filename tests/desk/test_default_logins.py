"""The default logins, on Airflow's API server alone, whose database is named with two hosts and PGPASSWORD."""

import json
import time
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from desk.hosting import EDITORS_RIGHTS, VIEWERS_RIGHTS, Site, chromium, free_port, rights
from shadowsettle import orchestration
from shadowsettle.orchestration import health, processes
from shadowsettle.orchestration.cluster import Service
from shadowsettle.orchestration.environment import airflow_environment, make_airflow_home, passwords
from shadowsettle.settings import Settings

USERS = 'users = "analyst:user"'


@pytest.fixture(scope="module")
def server(module_settings):
    url, port = urlsplit(module_settings.database_url), free_port()
    two_hosts = f"postgresql://{url.username}@127.0.0.1:{free_port()},127.0.0.1:{url.port}{url.path}"
    (module_settings.home / "shadowsettle.toml").write_text(USERS)
    settings = Settings(home=module_settings.home, database_url=two_hosts, airflow_url=f"http://127.0.0.1:{port}")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PGPASSWORD", url.password)
        make_airflow_home(settings)
        site = Site(settings.airflow_url, passwords(settings), True)
        environment = airflow_environment(settings, port)
    try:
        set_up = processes.start(settings, "set-up", ["shadowsettle.orchestration.runner"], environment)
        assert set_up.wait() == 0, processes.log_ending(settings, "set-up")
        child = processes.start(settings, "api-server", ["airflow", "api-server"], environment)
        deadline = time.monotonic() + 240
        while not health.is_healthy(settings, Service.API_SERVER):
            assert child.poll() is None and time.monotonic() < deadline, processes.log_ending(settings, "api-server")
            time.sleep(0.5)
        yield site
    finally:
        orchestration.down(settings)


@pytest.fixture
def site(server, module_settings):
    """Undoes each test's changes to the logins."""
    yield server
    (module_settings.home / "shadowsettle.toml").write_text(USERS)
    (module_settings.home / "airflow" / "passwords.json").write_text(json.dumps(server.passwords))


@pytest.mark.parametrize(
    ("edited", "left"),
    [('users = "analyst:viewer"', VIEWERS_RIGHTS), ('users = ""', set()), ('users = "a typo', set())],
)
def test_an_edit_to_the_users_counts_from_the_next_request(site, module_settings, edited, left):
    with site.client("analyst") as analyst, site.client("admin") as admin:
        assert rights(analyst) == EDITORS_RIGHTS
        (module_settings.home / "shadowsettle.toml").write_text(edited)
        assert rights(analyst) == left
        assert rights(admin) == EDITORS_RIGHTS
        again = analyst.post("/auth/token", json={"username": "analyst", "password": site.passwords["analyst"]})
        assert again.status_code == (201 if left else 401)


def test_a_new_password_ends_the_sessions_of_the_old_one(site, module_settings):
    with site.client("admin") as admin:
        (module_settings.home / "airflow" / "passwords.json").write_text(json.dumps(site.passwords | {"admin": "new"}))
        assert rights(admin) == set()


def test_a_browser_comes_back_from_the_login_and_is_sent_there_again_once_removed(site, module_settings):
    with chromium() as browser:
        tab = site.log_in(browser, "analyst", "/desk/files?page=1")
        expect(tab.locator(".who")).to_contain_text("analyst")
        (module_settings.home / "shadowsettle.toml").write_text('users = ""')
        tab.reload()
        expect(tab.locator("input[name=password]")).to_be_visible()
