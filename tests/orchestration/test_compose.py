"""What can be known of docker-compose.yml without a Docker engine. test_celery.py runs its commands."""

import re
import subprocess
import sys
import tomllib
from urllib.parse import urlsplit

import compose
import pytest


def validate(path):
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", path]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.fixture
def services(tmp_path):
    return compose.read_services(compose.make_secrets(tmp_path))


def test_the_file_fits_the_compose_schema_and_a_misspelt_one_does_not(tmp_path):
    assert (result := validate(compose.FILE)).returncode == 0, result.stdout
    (tmp_path / "wrong.yml").write_text(compose.FILE.read_text().replace("healthcheck:", "health_check:"))
    assert "'health_check' was unexpected" in validate(tmp_path / "wrong.yml").stdout


def test_passwords_are_generated_once_kept_private_and_have_no_default(tmp_path_factory):
    here, there = tmp_path_factory.mktemp("here"), tmp_path_factory.mktemp("there")
    secrets = compose.make_secrets(here)
    assert compose.make_secrets(here) == secrets
    assert len({*secrets.values(), *compose.make_secrets(there).values()}) == 4
    assert all(re.fullmatch("[0-9a-f]{48}", secret) for secret in secrets.values())
    assert (here / ".env").stat().st_mode & 0o777 == 0o600
    assert set(re.findall(r"\$\{(\w+PASSWORD)(..)", compose.FILE.read_text())) == {(name, ":?") for name in secrets}


def test_ports_are_on_localhost_and_each_lasting_service_has_a_health_check(services):
    ports = [port for service in services.values() for port in service.get("ports", [])]
    assert sorted(ports) == ["127.0.0.1:5432:5432", "127.0.0.1:8080:8080"]
    assert [name for name, service in services.items() if "healthcheck" not in service] == ["set-up"]


def test_the_services_share_one_home_and_the_login_that_postgres_makes(services):
    server = services["postgres"]["environment"]
    for service in (service for service in services.values() if "build" in service):
        assert service["volumes"] == [f"home:{service['environment']['SHADOWSETTLE_HOME']}"]
        url = urlsplit(service["environment"]["SHADOWSETTLE_DATABASE_URL"])
        assert (url.hostname, url.path) == ("postgres", f"/{server['POSTGRES_DB']}")
        assert (url.username, url.password) == (server["POSTGRES_USER"], server["POSTGRES_PASSWORD"])


def test_the_image_is_given_all_that_the_wheel_holds():
    project = tomllib.loads((compose.ROOT / "pyproject.toml").read_text())
    packed = {path.partition("/")[0] for path in project["tool"]["hatch"]["build"]["targets"]["wheel"]["only-include"]}
    copied = set(" ".join(re.findall(r"^COPY (.*) \S+$", (compose.ROOT / "Dockerfile").read_text(), re.M)).split())
    assert copied == packed | {"pyproject.toml", "requirements.txt", "README.md", *project["project"]["license-files"]}
    assert copied == set(re.findall(r"^!(.*)", (compose.ROOT / ".dockerignore").read_text(), re.M))
