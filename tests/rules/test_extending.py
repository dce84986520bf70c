"""Charges that a user adds or redefines. The manual's examples are taken from the page itself."""

import re
import shutil
from pathlib import Path

from rules.bills import Supplier
from rules.scenario import Delivery
from shadowsettle.landing.steps import land
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.database.connection import connect

PAGE = Path(__file__).parents[2] / "docs" / "extending.md"


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGE.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def test_a_row_adds_a_charge_and_one_model_adds_a_determinant(settings, tmp_path):
    project = shutil.copytree(settings.dbt_project_dir, tmp_path / "dbt_project")
    (model,) = blocks("sql")
    (project / "models/intermediate/determinants/int_determinant_minimum_capacity.sql").write_text(model)
    (project / "seeds/determinants_own.csv").write_text(
        "determinant,account_kinds,rate_units,quantity_unit,wording\n"
        "minimum_capacity,meter_point,kVA-day kVA-month kVA-year,kVA,the MIC or the minimum x that day's rate\n"
    )
    settings = settings.model_copy(update={"dbt_project_dir": project})
    delivery = Delivery()
    s = Supplier(1, [delivery])
    s.tariff = "T101"
    s.register("NI")
    for table in blocks("csv"):
        s.file("csv", table.splitlines())
    details = [s.detail("RENTAL", 2, "", "3.00")]
    for point, mic in enumerate((40, 70, "")):
        s.turn_to(point)
        s.site(mic_kva=mic)
        details.append(s.detail("AVAIL", 50, "", "10.00"))
    s.northern_bill(*details)

    land(settings, delivery.write(tmp_path / "files"))
    settle(settings)

    query = "select charge, shadow_quantity, shadow_amount, cause from marts.invoice_variances order by line_number"
    with connect(settings) as connection:
        assert connection.execute(query).fetchall() == [
            ("RENTAL", 2, 3, "match"),  # 2 x 45 / 30
            ("AVAIL", 50, 10, "match"),  # 50 x 2 x 3 / 30
            ("AVAIL", 70, 14, "quantity"),
            ("AVAIL", None, None, "missing_data"),
        ]
