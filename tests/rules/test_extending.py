"""Follows docs/extending.md as a user would. Its files and commands are taken from the page itself."""

import re
import shlex
from decimal import Decimal
from pathlib import Path

from typer.testing import CliRunner

from rules.bills import Supplier
from rules.scenario import MON, TUE, WED, Delivery
from shadowsettle.cli import app
from shadowsettle.warehouse.database.connection import connect

PAGE = (Path(__file__).parents[2] / "docs" / "extending.md").read_text(encoding="utf-8")
BLOCK = re.compile(r"(?:`([\w/.]+)`:\n\n)?```(\w+)\n(.*?)```", re.DOTALL)
LINES = """
    select charge, shadow_quantity, shadow_amount, cause from marts.invoice_variances
    where charge <> 'vat' order by charge collate "C", period_start
"""


def shadowsettle(command):
    result = CliRunner().invoke(app, shlex.split(command), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.output


def follow(home):
    """Does what each block of the page says, and yields the words and the output of each command."""
    for name, language, text in BLOCK.findall(PAGE):
        if language == "sh":
            command = text.strip().removeprefix("shadowsettle ")
            yield command, shadowsettle(command)
        elif language == "toml":
            (home / "shadowsettle.toml").write_text(text.replace("/srv/rules", str(Path.cwd())))
        elif language == "diff":
            old, new = (line[1:] for line in text.splitlines())
            assert old in Path(name).read_text()
            Path(name).write_text(Path(name).read_text().replace(old, new))
        else:
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text)


def output_of(steps, wanted):
    return next(output for command, output in steps if command.startswith(wanted))


def rows(settings, query):
    with connect(settings) as connection:
        return connection.execute(query).fetchall()


def write_bills(folder):
    """A Northern site whose reactive data for Tuesday comes late, and a Southern one with a poor power factor."""
    deliveries = [Delivery(), Delivery()]
    north, south = Supplier(1, deliveries), Supplier(2, deliveries)
    north.tariff = "T101"
    north.register("NI")
    north.site("50 51")
    north.intervals(MON, 4, kvar=3)
    north.intervals(TUE, 4)
    days = [north.detail("REACT", 72, "", "1.44", first=day, last=day) for day in (MON, TUE)]
    north.northern_bill(north.detail("RENTAL", 2, "", "3.00"), *days)
    south.register()
    south.site("50 51")
    south.rate("power_factor", "0.50", "kVArh")
    south.intervals(MON, 3, kvar="1.2")
    south.bill(south.record(MON, MON, kvarh="28.8", power_factor="2.00"))

    north.later()
    north.intervals(TUE, 4, kvar=5, version=2, stamp="2023-11-16T06:00:00")
    south.later()
    south.intervals(WED, 3, kvar="1.4")
    south.bill(south.record(WED, WED, kvarh="33.6", power_factor="5.00"), bill=2)
    for delivery, name in zip(deliveries, ("first", "later"), strict=True):
        delivery.write(folder / name)
    return north.mprn, south.mprn


def test_a_mart_a_determinant_and_an_edit_are_planned_applied_and_stay_right(settings, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SHADOWSETTLE_HOME", str(settings.home))
    monkeypatch.setenv("SHADOWSETTLE_DATABASE_URL", settings.database_url)
    north, south = write_bills(tmp_path)
    shadowsettle("load first")
    steps = follow(settings.home)

    output_of(steps, "run rental")
    rental = ("RENTAL", 2, 3, "match")  # 2 x 45 / 30
    before = rows(settings, LINES)
    assert [line[2] for line in before if line[0] == "REACT"] == [None, None]
    # 24 x 1.2 kVArh, less a third of 24 x 3 kWh, at 0.50
    assert before[2:] == [rental, ("power_factor", Decimal("4.8"), Decimal("2.40"), "quantity")]

    plan = output_of(steps, "plan")
    assert re.search(r"^New: account_totals, .*int_determinant_reactive_energy$", plan, re.MULTILINE), plan
    assert re.search(r"^Changed: .*int_determinant_excess_reactive", plan, re.MULTILINE), plan
    assert "New mart account_totals: 2 rows" in plan
    assert re.search(r"REACT .* unknown +£1\.44 ", plan), plan  # 24 x 3 x 0.02
    assert re.search(r"power_factor .* €2\.40 +€2\.00 +-€0\.40 ", plan), plan  # 4.8 kVArh become 4
    assert rows(settings, LINES) == before

    output_of(steps, "run reactive")
    monday, edited = ("REACT", 72, Decimal("1.44"), "match"), ("power_factor", 4, 2, "match")
    applied = rows(settings, LINES)
    assert (applied[0], applied[1][3], applied[2:]) == (monday, "missing_data", [rental, edited])

    shadowsettle("run later")
    assert rows(settings, LINES) == [
        monday,
        ("REACT", 120, Decimal("2.40"), "quantity"),  # 24 x 5 x 0.02, billed at 1.44
        rental,
        edited,
        ("power_factor", 9, Decimal("4.50"), "quantity"),  # 24 x 1.4 - 24 = 9.6, so 9, billed at 5.00
    ]
    totals = "select account, line_count, unchecked_count, variance_amount from marts.account_totals order by 1"
    # Each Southern bill has a line of VAT, for which there is no rate.
    assert rows(settings, totals) == [(north, 3, 0, Decimal("-0.96")), (south, 4, 2, Decimal("0.50"))]
    assert "equal a build from nothing.\nNo test failed." in output_of(steps, "verify")
    assert list(steps) == []
