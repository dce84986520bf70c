"""An edited pricing rule, on the demo's warehouse, which the desk's tests have already built."""

import shutil

from rules.harness import read_marts
from rules.test_sequences import differences
from shadowsettle.landing.steps import land
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.database.connection import connect

ROUNDED = "round_money('amount')"
HIGHER_LOSSES = """
    copy (
        select jurisdiction, loss_factor_code, timeslot, factor + 0.01 as factor, valid_from, valid_to
        from raw.loss_factors
    ) to stdout (format csv, header)
"""


def test_an_edited_pricing_rule_and_a_new_file_give_what_a_full_build_gives(desk_settings, tmp_path):
    before = read_marts(desk_settings)
    rules = shutil.copytree(desk_settings.dbt_project_dir, tmp_path / "rules")
    rule = next(rules.rglob("int_pricings_totalled.sql"))
    rule.write_text(rule.read_text().replace(ROUNDED, "round_money('(amount + 1)')"))
    edited = desk_settings.model_copy(update={"dbt_project_dir": rules})
    with connect(edited) as connection, connection.cursor().copy(HIGHER_LOSSES) as rows:
        (tmp_path / "loss_factors.csv").write_bytes(b"".join(rows))
    land(edited, [tmp_path / "loss_factors.csv"])

    build = settle(edited)
    after = read_marts(edited)
    assert not build.is_full
    assert "int_interval_versions" not in build.models
    for mart in ("invoice_variances", "net_demand"):
        assert list(differences(mart, after[mart], before[mart])), mart

    assert settle(edited, full=True).is_full
    at_once = read_marts(edited)
    assert after.keys() == at_once.keys()
    assert not [line for mart in at_once for line in differences(mart, after[mart], at_once[mart])]
