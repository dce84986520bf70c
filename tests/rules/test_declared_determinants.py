"""Every determinant against every kind of account, in a copy of the rules with a user's own rows and model."""

import csv
import shutil
from datetime import date
from decimal import Decimal

import pytest

from rules.bills import Supplier
from rules.harness import Build, expect, read_marts
from rules.scenario import MON, Delivery, factor, register
from shadowsettle import bundled
from shadowsettle.decisions import choose_statement, request_estimates
from shadowsettle.errors import ShadowsettleError
from shadowsettle.landing.steps import land
from shadowsettle.reports.explain import explain
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.project._determinants import determinant_variables

MODELS = "models/intermediate/determinants"
HEADINGS = "determinant,account_kinds,rate_units,quantity_unit,registers,read_units,wording\n"
OWN_ROW = "reactive,meter_point,kVArh,kVArh,51,KVH,all the reactive energy\n"
# It forgets meter points with an MIC of 1, and still has the rate_units column that older rules asked for.
OWN_MODEL = """
select
    run_id, array['kVArh'] as rate_units, reactive_kvarh as quantity, reactive_kvarh as rated_quantity,
    interval_count, has_data, missing_days, null as working
from {{ ref('int_pricing_runs') }} inner join {{ ref('int_runs_metered') }} using (run_id)
where determinant = 'reactive' and mic_kva <> 1
"""

# Monday's quantities, where None is missing. Both sites have an MIC of 80 and a loss factor of 1.1. The interval meter
# takes 100 kW and 75 kVAr, or 125 kVA. The period meter reads 100 kWh, 80 kVArh and 90 kVA. The unit has 48 MWh on its
# statement, and 100,000 kWh a year on a profile that gives Monday 0.00198 of that.
CHARGES = {
    # determinant: per, parameter, and the quantity of an interval meter, a period meter, the unit and the portfolio
    "energy": ("kWh", "", 2400, 100, None, 2500),
    "loss_adjusted_energy": ("kWh", "", 2640, 110, "217.8", None),
    "statement_energy": ("kWh", "", None, None, 48000, None),
    "days": ("day", "", 1, 1, 1, 2),
    "capacity": ("kVA-day", "", 80, 80, None, 160),
    "excess_capacity": ("kVA", "", 45, 10, None, None),  # 125 - 80, and 90 - 80
    "excess_reactive": ("kVArh", "0.5", 600, 30, None, None),  # 1800 - 2400 / 2, and 80 - 100 / 2
    "charging_capacity": ("MW-month", "0.95", "0.076", None, None, None),  # 80 x 0.95 kW
    "unauthorised_energy": ("kWh", "0.95", 576, None, None, None),  # (100 - 76) x 24
    "reactive": ("kVArh", "", 1800, 80, None, None),
}


def users_rules(folder):
    project = shutil.copytree(bundled.folder("dbt_project"), folder / "dbt_project")
    (project / MODELS / "int_determinant_reactive.sql").write_text(OWN_MODEL)
    (project / "seeds/determinants_own.csv").write_text(HEADINGS + OWN_ROW)
    return project


def two_sites(s):
    s.site("50 51", mic_kva=80)
    s.intervals(MON, 100, kvar=75)
    s.turn_to(1)
    s.profiled_site(mic_kva=80)
    reactive, peak = register(80, after=5, unit="KVH", code="07"), register(90, after=5, unit="KVA", code="06")
    s.read(6, register(100, after=5), reactive, peak, factors=[factor("24H", -9, actual=100_000)])
    s.turn_to(0)


@pytest.fixture(scope="module")
def suppliers(module_settings, tmp_path_factory):
    folder = tmp_path_factory.mktemp("declared")
    project = users_rules(folder)
    with (project / "seeds/levy_charges.csv").open("a") as seed:
        seed.writelines(f"ROI_PSO,{name},portfolio,\nNI_SSS,{name},meter_point,\n" for name in CHARGES)
    energy = project / MODELS / "int_determinant_energy.sql"
    energy.write_text(energy.read_text().replace("'Estimated from usage factors: '", "'From usage factors: '"))
    settings = module_settings.model_copy(update={"dbt_project_dir": project})

    deliveries = Delivery(), Delivery()
    south, north, unread, read_later = everyone = [Supplier(number, deliveries) for number in (1, 2, 3, 4)]
    south.register(loss_factor="1.1")
    south.load_profile()
    south.row("calendar", settlement_date=MON, run="D+4", published_on="2023-12-02")
    south.determinant(1, periods=range(1, 49))
    south.row("tuos_supplier_units", account_code="A1", vmeter_name="NQH DEMAND", supplier_unit=south.unit)
    for name, (per, parameter, *_) in CHARGES.items():
        for scheme, tariff in (("ROI_TUOS", south.tariff), ("ROI_PSO", ""), ("NI_SSS", "")):
            south.row("charges", scheme=scheme, charge=name, determinant=name, parameter=parameter)
            south.rate(name, 1, per, scheme=scheme, tariff=tariff)
        south.row("tuos_determinants", charge=name, quantity_code=f"Q_{name}", rate_code=f"R_{name}")
    two_sites(south)
    accounts = south.mprn_of(0), south.mprn_of(1), "NQH DEMAND"
    south.tuos_bill(*(south.tuos_charge(name, 1, 1, "1.00", account=one) for one in accounts for name in CHARGES))
    south.enter("ROI_PSO", MON, MON, bill=2)

    north.register("NI", loss_factor="1.1")
    north.row("tariff_groups", jurisdiction="NI", tariff=north.tariff, tariff_group="business")
    two_sites(north)
    north.turn_to(2)
    north.site("50 51", mic_kva=1)
    north.intervals(MON, 100, kvar=75)
    north.turn_to(0)
    north.enter("NI_SSS", MON, MON)

    unread.register()
    unread.profiled_site()
    unread.read(10, register(100), factors=[factor("24H", 11, estimated=3650)])
    deliveries[0].estimated_months.append(date(2023, 11, 1))

    read_later.register()
    read_later.profiled_site()
    read_later.enter("ROI_PSO", "2023-11-01", "2023-11-01")

    for s in everyone:
        s.later()
    south.choose_statement("initial")
    south.intervals(MON, 200, kvar=75, version=2, stamp="2023-11-20T06:00:00")
    north.intervals(MON, 100, kvar=10, version=2, stamp="2023-11-20T06:00:00")
    read_later.read(1, register(7))

    marts = []
    for step, delivery in enumerate(deliveries):
        land(settings, delivery.write(folder / f"delivery_{step}"))
        for choice in delivery.statement_choices:
            choose_statement(settings, "analyst", *choice)
        for month in delivery.estimated_months:
            request_estimates(settings, "analyst", month)
        settle(settings)
        marts.append(read_marts(settings))
    for s in everyone:
        s.build = Build(settings, *marts)
    return everyone


def expect_quantity(line, quantity):
    if quantity is None:
        expect(line, determinant_status="missing", cause="missing_data", shadow_amount=None, variance=None)
    else:
        expect(line, determinant_status="ok", shadow_quantity=Decimal(quantity))


def test_the_table_above_has_every_shipped_determinant():
    with (bundled.folder("dbt_project") / "seeds/determinants.csv").open() as seed:
        assert {row["determinant"] for row in csv.DictReader(seed)} == CHARGES.keys() - {"reactive"}


@pytest.mark.parametrize("name", CHARGES)
def test_a_determinant_measures_each_kind_of_account_or_is_missing(suppliers, name):
    s = suppliers[0]
    interval, period, unit, portfolio = CHARGES[name][2:]
    for account, quantity in ((s.mprn_of(0), interval), (s.mprn_of(1), period)):
        expect_quantity(s.charged(name, first=True, account=account), quantity)
    expect_quantity(s.charged(name, account=s.unit), unit)  # at the initial statement, chosen later
    expect_quantity(s.charged(name, 2, first=True), portfolio)


@pytest.mark.parametrize("name", CHARGES)
def test_a_levy_may_have_many_charges_for_each_meter_point(suppliers, name):
    s = suppliers[1]
    for point, quantity in enumerate(CHARGES[name][2:4]):
        expect_quantity(s.charged(name, first=True, account=s.mprn_of(point)), quantity)


def test_a_supplied_run_that_a_model_leaves_out_is_missing(suppliers):
    expect_quantity(suppliers[1].charged("reactive", account=suppliers[1].mprn_of(2)), None)


def test_a_users_determinant_follows_the_reactive_data_that_it_declares(suppliers):
    expect_quantity(suppliers[1].charged("reactive", account=suppliers[1].mprn_of(0)), 240)  # 10 kVAr x 24


def test_a_portfolios_energy_follows_new_interval_data(suppliers):
    expect_quantity(suppliers[0].charged("energy", 2), 4900)  # 200 kW x 24 + 100


def test_a_portfolios_energy_follows_a_new_read(suppliers):
    expect_quantity(suppliers[3].charged("energy", first=True), None)
    expect_quantity(suppliers[3].charged("energy"), 7)


def test_an_accruals_basis_does_not_depend_on_how_the_working_is_worded(suppliers):
    s = suppliers[2]
    rows = {row["charge"]: row for row in s.rows("network_estimates", scheme="ROI_PSO", participant=s.participant)}
    expect(rows["energy"], basis="estimated", shadow_quantity="300")  # 100 read, and 20 days at 3650 / 365
    expect(rows["days"], basis="metered", shadow_quantity="30")


def test_explain_words_a_users_determinant_and_shows_its_data(suppliers):
    s = suppliers[0]
    line = s.charged("reactive", account=s.mprn_of(0))
    text = str(explain(s.build.settings, s.invoice(), line["line_number"]))
    assert "Working: all the reactive energy." in text
    assert "1,800 kVArh" in text
    assert "reactive import (register 51)" in text
    assert "(register 50)" not in text


def test_explain_says_which_account_a_determinant_cannot_measure(suppliers):
    s = suppliers[0]
    line = s.charged("energy", account=s.unit)
    text = str(explain(s.build.settings, s.invoice(), line["line_number"]))
    assert "The determinant energy cannot measure a supplier unit" in text


@pytest.mark.parametrize(
    ("seed", "message"),
    [
        (HEADINGS, r"int_determinant_reactive has no row(.|\n)*\nreactive,meter_point,"),
        (HEADINGS + OWN_ROW * 2, "line 3: reactive already has a row, in seeds/determinants_own.csv, line 2"),
        (HEADINGS + OWN_ROW.replace("reactive,", "other,"), "line 2: other has no model"),
        (HEADINGS + OWN_ROW.replace("51", "52"), 'line 2: registers has "52"'),
        (HEADINGS + OWN_ROW.replace("51", ""), "line 2: it uses meter data"),
        (HEADINGS + OWN_ROW.replace("kVArh", "kvarh"), 'line 2: rate_units has "kvarh"'),
        (HEADINGS + OWN_ROW.replace("meter_point", ""), "line 2: account_kinds is blank"),
        (HEADINGS + OWN_ROW.replace("all the", "all, the"), "line 2: it has more cells than headings"),
        (HEADINGS.replace("registers", "register") + OWN_ROW, '"register" is not a column'),
        (HEADINGS.replace("read_units", "needs_mic") + OWN_ROW, 'line 2: needs_mic is "KVH"'),
    ],
)
def test_a_determinant_that_is_wrongly_declared_is_refused(tmp_path, seed, message):
    project = users_rules(tmp_path)
    (project / "seeds/determinants_own.csv").write_text(seed)
    with pytest.raises(ShadowsettleError, match=message):
        determinant_variables(project)


def test_a_copy_of_older_rules_needs_no_rows(tmp_path):
    (tmp_path / MODELS).mkdir(parents=True)
    (tmp_path / MODELS / "int_determinant_reactive.sql").write_text(OWN_MODEL)
    assert determinant_variables(tmp_path) == {"determinants": ["reactive"]}
