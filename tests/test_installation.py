"""The wheel, away from the checkout. It borrows the tests' other packages, so nothing is downloaded."""

import os
import subprocess
import sys
import sysconfig
import venv
import zipfile
from decimal import Decimal
from pathlib import Path

import pytest

from rules.harness import describe_the_supplier
from rules.scenario import Delivery, Scenario
from shadowsettle.warehouse.database.connection import connect

CHECKOUT = Path(__file__).parents[1]


def call(*words, cwd, **variables):
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("AIRFLOW", "PYTHONPATH"))}
    done = subprocess.run(words, cwd=cwd, env=kept | variables, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    call(sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder, cwd=CHECKOUT)
    (path,) = folder.glob("*.whl")
    return path


@pytest.fixture(scope="module")
def installed(wheel):
    """The bin folder of an environment whose shadowsettle is the wheel's."""
    root = wheel.parent / "venv"
    venv.create(root, symlinks=True)
    (packages,) = root.glob("lib/python*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    python = root / "bin" / "python"
    call(sys.executable, "-m", "uv", "pip", "install", "--offline", "--no-deps", "--python", python, wheel, cwd=root)
    assert str(root) in call(python, "-c", "import shadowsettle; print(shadowsettle.__file__)", cwd=root)
    return root / "bin"


def test_the_wheel_has_its_licence(wheel):
    with zipfile.ZipFile(wheel) as archive:
        (name,) = (name for name in archive.namelist() if name.endswith("licenses/LICENSE"))
        assert b"Apache License" in archive.read(name)


def test_the_demo_runs_from_an_empty_folder(installed, tmp_path):
    output = call(installed / "shadowsettle", "demo", cwd=tmp_path)
    assert "Overcharged €" in output
    assert "billed twice" in output
    assert [path.name for path in tmp_path.iterdir()] == [".shadowsettle"]


def test_copying_again_keeps_an_edit(installed, tmp_path):
    call(installed / "shadowsettle", "copy", "layouts", cwd=tmp_path)
    edited, deleted = (tmp_path / ".shadowsettle" / "layouts" / name for name in ("rates.yaml", "meters.yaml"))
    edited.write_text("mine")
    deleted.unlink()
    assert "layouts: 1. Already there" in call(installed / "shadowsettle", "copy", "layouts", cwd=tmp_path)
    assert edited.read_text() == "mine"
    assert deleted.exists()


def test_the_dags_run_edited_copies_in_a_users_own_airflow(installed, settings, tmp_path):
    variables = {
        "AIRFLOW_HOME": str(tmp_path / "airflow"),
        "AIRFLOW__CORE__LOAD_EXAMPLES": "false",
        "SHADOWSETTLE_HOME": str(settings.home),
        "SHADOWSETTLE_DATABASE_URL": settings.database_url,
        "SHADOWSETTLE_INBOX_QUIET_SECONDS": "0",
    }

    def shadowsettle(*words):
        return call(installed / "shadowsettle", *words, cwd=tmp_path, **variables)

    def airflow(*words):
        return call(installed / "python", "-m", "airflow", *words, cwd=tmp_path, **variables)

    shadowsettle("copy", "dags", "--to", "airflow/dags/shadowsettle_dags")
    shadowsettle("copy", "plugins", "--to", "airflow/plugins")
    shadowsettle("copy", "layouts")
    (settings.home / "shadowsettle.toml").write_text(shadowsettle("copy", "dbt_project").splitlines()[-1])
    edit(tmp_path / "dbt_project/models/marts/invoices/invoice_variances.sql", "invoices.currency", "'IEP' as currency")
    edit(settings.home / "layouts/rates.yaml", "\n  rate: {", "\n  rate: {headings: [Price], ")

    delivery = Delivery()
    describe_the_supplier(Scenario(0, [delivery]))
    s = Scenario(1, [delivery])
    s.site()
    s.rate("standing", "1.50", "day")
    s.bill(s.record(standing="3.40"))
    delivery.write(settings.inbox)
    (rates,) = settings.inbox.glob("*rates*")
    edit(rates, ",rate,", ",Price,")

    airflow("db", "migrate")
    airflow("dags", "test", "ingest", "--conf", '{"wait_for_files": false}')
    airflow("dags", "test", "settle")

    with connect(settings) as connection:
        query = "select variance, currency from marts.invoice_variances where charge = 'standing'"
        assert connection.execute(query).fetchall() == [(Decimal("0.40"), "IEP")]  # 3.40 - 2 x 1.50


def edit(path, old, new):
    text = path.read_text()
    assert text.count(old) == 1, text
    path.write_text(text.replace(old, new))
