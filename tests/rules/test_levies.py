"""Invoices without a backing sheet: the levies, and SONI's supplier charge."""

from calendar import monthrange
from decimal import Decimal

from rules.harness import expect, given_a_supplier
from rules.scenario import MON, TUE, nov, register


@given_a_supplier
def published_example(s):
    s.register()
    s.site(mic_kva=45)
    s.enter("ROI_PSO", "2023-03-01", "2023-09-30")


@given_a_supplier
def published_example_by_month(s):
    s.register()
    s.site(mic_kva=45)
    for month in range(3, 10):
        s.enter("ROI_PSO", f"2023-0{month}-01", f"2023-0{month}-{monthrange(2023, month)[1]}", bill=month)


def test_the_published_pso_example_comes_to_minus_1701(published_example):
    s = published_example
    expect(s.charged("pso_large"), account=None, line_number=None, shadow_amount="-1701.00", cause="estimate")
    account = s.only("pso_accounts", invoice_number=s.invoice())
    expect(account, charge="pso_large", mprn=s.mprn, mic_kva="45", amount="-1701")


def test_the_published_pso_example_is_minus_243_each_month(published_example_by_month):
    assert [published_example_by_month.totals(month)["shadow_net"] for month in range(3, 10)] == [-243] * 7


def test_a_pso_class_without_sites_comes_to_nothing(published_example):
    for charge in ("pso_domestic", "pso_small"):
        expect(published_example.charged(charge), shadow_amount="0", determinant_status="ok")


@given_a_supplier
def pso_classes(s):
    s.register()
    for point, site in enumerate(
        (
            {"mic_kva": 29},
            {"mic_kva": 30},
            {"mic_kva": 100},
            {"mic_kva": 45, "duos_tariff": "DG1"},
            {"mic_kva": 12, "duos_tariff": "DG2", "valid_from": "2024-11-16"},
            {"mic_kva": 12, "duos_tariff": "DG1", "valid_to": "2024-11-15"},
            {"mic_kva": 500, "status": "inactive"},
        )
    ):
        s.turn_to(point)
        s.meter_point(**site)
    s.enter("ROI_PSO", "2024-11-01", "2024-11-30", invoiced_net="270.00")
    s.later()
    s.turn_to(0)
    s.meter_point(mic_kva=60, valid_from="2024-11-16")


def test_pso_classes_go_by_tariff_group_and_then_by_mic(pso_classes):
    accounts = pso_classes.rows("pso_accounts", first=True, invoice_number=pso_classes.invoice())
    classes = ["pso_small", "pso_large", "pso_large", "pso_domestic", "pso_domestic", "pso_domestic"]
    assert sorted((row["mprn"], row["charge"]) for row in accounts) == [
        (pso_classes.mprn_of(point), charge) for point, charge in enumerate(classes)
    ]
    expect(pso_classes.charged("pso_small", first=True), shadow_amount="12.91")
    expect(pso_classes.charged("pso_large", first=True), shadow_amount="204.10")  # 130 kVA x 1.57


def test_a_pso_line_is_rounded_once(pso_classes):
    # 3.23 + 1.615 + 1.615. Rounding each site would give 6.47.
    expect(pso_classes.charged("pso_domestic"), shadow_amount="6.46")


def test_a_site_changes_pso_class_on_the_day_its_mic_does(pso_classes):
    expect(pso_classes.charged("pso_small"), shadow_amount="6.46")  # half of 12.91
    expect(pso_classes.charged("pso_large"), shadow_amount="251.20")  # (130 + half of 60) x 1.57


def test_an_entered_total_is_compared_with_the_sum_of_the_lines(pso_classes):
    # 6.46 + 6.46 + 251.20
    expect(pso_classes.totals(), invoiced_net="270.00", shadow_net="264.12", open_variance="5.88", shadow_vat="26.41")


@given_a_supplier
def pso_without_a_mic(s):
    s.register()
    s.meter_point()
    s.enter("ROI_PSO", "2024-11-01", "2024-11-30", invoiced_net="12.91")


def test_a_business_without_a_mic_leaves_the_pso_total_unchecked(pso_without_a_mic):
    assert pso_without_a_mic.lines(cause="missing_data")
    expect(pso_without_a_mic.totals(), open_variance=None)


@given_a_supplier
def rate_run_out(s):
    s.register()
    s.meter_point(mic_kva=45)
    s.enter("ROI_PSO", "2025-11-16", "2025-12-15", invoiced_net="43.20")


def test_a_shipped_rate_prices_nothing_past_its_end_date(rate_run_out):
    expect(rate_run_out.charged("pso_large"), cause="not_settled", shadow_amount=None)
    expect(rate_run_out.totals(), open_variance=None)
    assert set(rate_run_out.checks()) == {"missing_rate"}


def group(s, tariff, name, **columns):
    s.row("tariff_groups", jurisdiction="NI", tariff=tariff, tariff_group=f"{name}_{s.number}", **columns)


@given_a_supplier
def northern_levies(s):
    s.register("NI")
    group(s, s.tariff, "business")
    group(s, s.other_tariff, "domestic")
    s.rate("pso", "0.01", "kWh", scheme="NI_PSO", tariff=f"business_{s.number}")
    s.rate("pso", "0.02", "kWh", scheme="NI_PSO", tariff=f"domestic_{s.number}")
    s.site()
    s.intervals(MON, 100)
    s.intervals(TUE, 100)
    s.turn_to(1)
    s.profiled_site(duos_tariff=s.other_tariff)
    s.read(6, register(300, after=-10, timeslot="00D"), register(100, after=-10, timeslot="00N", code="02"))
    s.read(7, register(20, after=6, timeslot="00D"), register(5, after=6, timeslot="00N", code="02"), ref="WRONG")
    s.read(20, register(70, after=7, timeslot="00D"), register(30, after=7, timeslot="00N", code="02"))
    s.enter("NI_PSO", invoiced_net="56.50")
    s.enter("NI_CCL", bill=2)
    s.later()
    s.withdraw("WRONG")


def test_an_interval_site_has_one_levy_line_at_its_groups_rate(northern_levies):
    s = northern_levies
    line = s.charged("pso", account=s.mprn_of(0))
    expect(line, tariff=f"business_{s.number}", period_start=nov(6), period_end=nov(7), invoiced_amount=None)
    expect(line, shadow_quantity="4800", shadow_amount="48.00", cause="estimate")


def test_a_period_site_has_a_levy_line_for_each_read_in_the_period(northern_levies):
    lines = northern_levies.lines(first=True, account=northern_levies.mprn_of(1))
    found = [(row["period_start"], row["period_end"], row["shadow_quantity"], row["shadow_amount"]) for row in lines]
    assert sorted(found) == [(nov(-9), nov(6), 400, 8), (nov(7), nov(7), 25, Decimal("0.50"))]


def test_a_withdrawn_read_takes_its_levy_line_with_it(northern_levies):
    s = northern_levies
    expect(s.only("invoices", first=True, invoice_number=s.invoice()), shadow_net="56.50", open_variance="0")
    expect(s.totals(), shadow_net="56.00", open_variance="0.50")


def test_one_vat_line_taxes_an_entered_invoice(northern_levies):
    expect(northern_levies.charged("vat"), account=None, shadow_quantity="56.00", shadow_amount="11.20")


def test_ccl_leaves_out_domestic_groups(northern_levies):
    # 4,800 kWh at the shipped 0.00775
    expect(northern_levies.charged("ccl", 2), account=northern_levies.mprn_of(0), shadow_amount="37.20")


@given_a_supplier
def grouped_later(s):
    s.register("NI")
    s.rate("sss", "0.01", "kWh", scheme="NI_SSS", tariff=f"charity_{s.number}")
    s.site()
    s.intervals(MON, 100)
    s.enter("NI_SSS", MON, MON, invoiced_net="25.00")
    s.enter("NI_CCL", MON, MON, bill=2)
    s.later()
    group(s, s.tariff, "charity", subject_to_ccl="false")


def test_a_tariff_without_a_group_is_not_settled_until_it_has_one(grouped_later):
    s = grouped_later
    expect(s.charged("sss", first=True), cause="not_settled", shadow_amount=None)
    expect(s.only("invoices", first=True, invoice_number=s.invoice()), open_variance=None)
    expect(s.charged("sss"), shadow_amount="24.00")
    expect(s.totals(), open_variance="1.00")


def test_any_group_may_be_exempt_from_ccl(grouped_later):
    expect(grouped_later.charged("ccl", 2, first=True), cause="not_settled")
    assert grouped_later.lines(2, charge="ccl") == []


WHOLE_DAY = range(1, 49)


@given_a_supplier
def christmas(s):
    s.register("NI")
    for day in range(22, 26):
        s.determinant(1, periods=WHOLE_DAY, day=f"2023-12-{day}")
    s.enter("SONI_SUPPLIER_TUOS", "2023-12-22", "2023-12-25")


def test_christmas_day_is_banded_as_a_weekend(christmas):
    # Half-hours of 1 MWh. Friday has 6, 19, 4 and 19. Saturday, Sunday and Monday the 25th each have 0, 0, 29 and 19.
    lines = christmas.lines(charge="energy", account=christmas.unit)
    assert {line["timeslot"]: (line["shadow_quantity"], line["shadow_amount"]) for line in lines} == {
        "ST01": (6, 60),
        "ST02": (19, 95),
        "ST03": (91, 182),
        "ST04": (76, 76),
    }
    expect(christmas.totals(), shadow_net="413.00", shadow_vat="82.60", statement="initial")


@given_a_supplier
def summer_volumes(s):
    s.register("NI")
    s.determinant(1, periods=range(1, 48), day="2023-07-03")
    s.enter("SONI_SUPPLIER_TUOS", "2023-07-03", "2023-07-03", invoiced_net="48.00")
    s.later()
    s.determinant(1, periods=[48], day="2023-07-03")


def test_only_the_timeslots_of_the_period_have_lines(summer_volumes):
    expect(summer_volumes.charged("energy"), timeslot="ST04", shadow_amount="48.00", determinant_status="ok")


def test_a_missing_half_hour_leaves_the_total_unchecked_until_it_comes(summer_volumes):
    s = summer_volumes
    expect(s.charged("energy", first=True), determinant_status="partial", shadow_amount="47.00", cause="missing_data")
    expect(s.only("invoices", first=True, invoice_number=s.invoice()), open_variance=None)
    expect(s.totals(), open_variance="0")


@given_a_supplier
def resettled(s):
    s.register("NI")
    s.determinant(1, periods=WHOLE_DAY)
    s.determinant(2, "revision_2", periods=WHOLE_DAY)
    s.enter("SONI_SUPPLIER_TUOS", MON, MON)
    s.later()
    s.enter("SONI_SUPPLIER_TUOS", MON, MON, statement="revision_2")


def test_an_entered_invoice_may_name_its_statement(resettled):
    # 6 x 10 + 19 x 5 + 4 x 2 + 19 x 1, and twice that
    expect(resettled.only("invoices", first=True, invoice_number=resettled.invoice()), shadow_net="182.00")
    expect(resettled.totals(), shadow_net="364.00", statement="revision_2")


@given_a_supplier
def entered_for_a_stranger(s):
    s.register()
    s.site(mic_kva=45)
    s.recipient = "NOBODY"
    s.enter("ROI_PSO", invoiced_net="500.00")


def test_an_invoice_for_an_unknown_recipient_is_not_taken_to_come_to_nothing(entered_for_a_stranger):
    s = entered_for_a_stranger
    expect(s.charged("pso_large"), cause="not_settled", blocking_check="unknown_recipient", shadow_amount=None)
    expect(s.totals(), open_variance=None)


@given_a_supplier
def rural_home(s):
    s.register()
    s.row("tariff_groups", jurisdiction="ROI", tariff=s.tariff, tariff_group="Domestic rural")
    s.meter_point(mic_kva=12)
    s.enter("ROI_PSO", "2024-11-01", "2024-11-30")


def test_a_group_that_is_domestic_for_the_ccl_is_domestic_for_the_pso(rural_home):
    expect(rural_home.charged("pso_domestic"), shadow_amount="3.23")
    expect(rural_home.charged("pso_small"), shadow_amount="0")
