import re
from decimal import Decimal
from pathlib import Path

import pytest

from shadowsettle.errors import UsageError
from shadowsettle.settings import Settings, load_settings


@pytest.fixture
def toml(tmp_path, monkeypatch):
    monkeypatch.setenv("SHADOWSETTLE_HOME", str(tmp_path))
    return tmp_path / "shadowsettle.toml"


def test_the_docs_list_every_setting():
    page = (Path(__file__).parents[1] / "docs" / "settings.md").read_text()
    assert sorted(re.findall(r"^\| `(\w+)` \|", page, re.MULTILINE)) == sorted(Settings.model_fields)


def test_environment_wins_over_the_file_whose_paths_start_at_the_home(toml, monkeypatch):
    toml.write_text('tolerance = 0.07\nworkers = 3\ninbox = "drop"')
    monkeypatch.setenv("SHADOWSETTLE_WORKERS", "5")
    settings = load_settings()
    assert (settings.rules["tolerance"], settings.workers) == (Decimal("0.07"), 5)
    assert settings.inbox == toml.parent / "drop"


@pytest.mark.parametrize(
    ("given", "spelt"),
    [
        ("HTTPS://Tools.Example.test:443/Settlement/", "https://tools.example.test/Settlement"),
        ("http://example.test:443/", "http://example.test:443"),
    ],
)
def test_the_public_address_is_spelt_as_a_browser_spells_it(toml, given, spelt):
    toml.write_text(f'public_url = "{given}"')
    assert load_settings().public_url == spelt


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("tolerence = 1", "tolerence: no such setting"),
        ("tolerance = -1", "tolerance: .* greater than or equal to 0"),
        ('alert_emails = "a@example.test b@example.test"', "alert_emails: .* commas between them"),
        ('harmonisation_schema = "ten"', "harmonisation_schema: "),
        ("tolerance = ", "Cannot read .*shadowsettle.toml"),
        ('home = "elsewhere"', "Set SHADOWSETTLE_HOME"),
        ('layouts_dir = "layuots"', "layouts_dir: .*layuots is not a folder"),
        ('broker_url = "amqp://me:secret@127.0.0.1"', "broker_url: .* must look like"),
        ('airflow_url = "http://127.0.0.1"', "airflow_url: .* must look like"),
        ('auth_manager = "ldap"', "auth_manager: .*'simple' or 'fab'"),
        ('public_url = "example.test/settlement"', "public_url: .* must look like"),
        ('public_url = "https://me:secret@example.test"', "public_url: .* must look like"),
        ('public_url = "https://example.test/desk/"', "public_url: .* cannot start with /desk"),
        ('database_url = "mysql://me:secret@127.0.0.1/db"', "database_url: .* must look like"),
    ],
)
def test_a_wrong_setting_is_named(toml, text, message):
    toml.write_text(text)
    with pytest.raises(UsageError, match=message) as caught:
        load_settings()
    assert "secret" not in str(caught.value)
