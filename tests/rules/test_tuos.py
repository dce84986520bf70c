"""EirGrid's TUoS invoices, and the determinants that they bring."""

import pytest

from rules.harness import expect, given_a_supplier
from rules.scenario import MON, TUE

LATE = {"stamp": "2023-12-05T06:00:00", "version": 2}


@given_a_supplier
def losses(s):
    s.register(loss_factor=None)
    s.loss_factor("1.1", "00D")
    s.loss_factor("1.05", "00N")
    s.site()
    s.tuos_rate("NTC", 10, "MWh")
    s.tuos_rate("DSM", 2, "MWh", timeslot="00D")
    s.intervals(MON, 100)
    s.tuos_bill(s.tuos_charge("NTC", "2.595", 10, "25.95"), s.tuos_charge("DSM", "1.65", 2, "3.30"))
    s.later()
    s.loss_factor("1.2", "00D")


def test_each_interval_takes_the_loss_factor_of_its_timeslot(losses):
    # 15 h x 100 kW x 1.1 + 9 h x 100 kW x 1.05
    line = losses.charged("NTC", first=True)
    expect(line, scheme="ROI_TUOS", account=losses.mprn, line_number=2, invoiced_quantity="2.595", invoiced_rate="10")
    expect(line, shadow_quantity="2.595", shadow_amount="25.95", cause="match")


def test_the_determinants_table_gives_a_charge_its_timeslot(losses):
    expect(losses.charged("DSM", first=True), timeslot="00D", shadow_quantity="1.65", shadow_amount="3.30")


def test_a_corrected_loss_factor_reprices_the_bill(losses):
    expect(losses.charged("NTC"), shadow_quantity="2.745", variance="-1.50", cause="quantity")  # 1.8 + 0.945 MWh


def test_todays_layout_has_no_vat_line(losses):
    assert losses.lines(charge="vat") == []


@given_a_supplier
def no_night_losses(s):
    s.register(loss_factor=None)
    s.loss_factor("1.1", "00D")
    s.site()
    s.tuos_rate("NTC", 10, "MWh")
    s.intervals(MON, 100)
    s.tuos_bill(s.tuos_charge("NTC", "2.55", 10, "25.50"))


def test_a_missing_loss_factor_is_not_taken_as_one(no_night_losses):
    expect(no_night_losses.charged("NTC"), cause="missing_data", variance=None)


def bill_profiled_customers(s):
    """The profile's Monday adds up to 0.00198, so 100,000 kWh a year is 198 kWh, and 0.2178 MWh with losses."""
    s.register(loss_factor="1.1")
    s.load_profile()
    s.profiled_site()
    s.usage(100_000)
    s.turn_to(1)
    s.site()
    s.intervals(MON, 100)
    s.tuos_rate("NTC", 100, "MWh")
    s.tuos_bill(s.tuos_charge("NTC", "0.2178", 100, "21.78", account="NQH DEMAND"))
    s.turn_to(0)


def map_the_unit(s):
    s.row("tuos_supplier_units", account_code=f"A{s.number}", vmeter_name="NQH DEMAND", supplier_unit=s.unit)


@given_a_supplier
def profiled_customers(s):
    bill_profiled_customers(s)
    map_the_unit(s)
    s.later()
    s.usage(200_000, sent=5)


def test_a_supplier_units_energy_is_its_profiled_demand_alone(profiled_customers):
    line = profiled_customers.charged("NTC", first=True)
    expect(line, account=profiled_customers.unit, shadow_quantity="0.2178", shadow_amount="21.78", cause="match")


def test_a_supplier_unit_is_priced_at_the_latest_usage_factors(profiled_customers):
    expect(profiled_customers.charged("NTC"), shadow_quantity="0.4356", variance="-21.78", cause="quantity")


@given_a_supplier
def statement_chosen(s):
    bill_profiled_customers(s)
    map_the_unit(s)
    s.usage(200_000, sent=5)  # after the initial statement, of 2 December
    s.later()
    s.choose_statement("initial")


def test_a_person_may_choose_the_statement_of_a_tuos_invoice(statement_chosen):
    expect(statement_chosen.charged("NTC", first=True), shadow_amount="43.56")
    expect(statement_chosen.charged("NTC"), shadow_amount="21.78", cause="match")
    expect(statement_chosen.totals(), statement="initial")


@given_a_supplier
def unit_mapped_later(s):
    bill_profiled_customers(s)
    s.later()
    map_the_unit(s)


def test_an_unmapped_account_is_listed_until_it_is_mapped(unit_mapped_later):
    s = unit_mapped_later
    expect(s.charged("NTC", first=True), account="NQH DEMAND", cause="not_settled")
    assert s.checks(first=True) == ["unknown_supplier_unit"]
    listed = s.only("unmapped_tuos_codes", first=True, account_code=f"A{s.number}")
    expect(listed, reference_table="tuos_supplier_units", vmeter_name="NQH DEMAND", invoiced_amount="21.78")

    expect(s.charged("NTC"), account=s.unit, shadow_amount="21.78", cause="match")
    assert s.checks() == s.rows("unmapped_tuos_codes", account_code=f"A{s.number}") == []


@given_a_supplier
def code_mapped_later(s):
    s.register()
    s.site()
    s.tuos_rate("NEW", 10, "MWh", timeslot="00N")
    s.intervals(MON, 100)
    s.tuos_bill(s.tuos_charge("NEW", "0.9", 10, "9.00"))
    s.later()
    s.row("charges", scheme="ROI_TUOS", charge="NEW", determinant="energy")
    s.row("tuos_determinants", charge="NEW", quantity_code="Q_NEW", rate_code="R_NEW", timeslot="00N")


def test_an_unmapped_code_is_listed_until_it_is_mapped(code_mapped_later):
    s = code_mapped_later
    expect(s.charged("NEW", first=True), cause="not_settled", invoiced_quantity=None, invoiced_amount="9.00")
    listed = s.rows("unmapped_tuos_codes", first=True, charge="NEW")
    assert sorted(row["reference_table"] for row in listed) == ["charges", "tuos_determinants"]

    expect(s.charged("NEW"), timeslot="00N", invoiced_quantity="0.9", shadow_amount="9.00", cause="match")
    assert s.rows("unmapped_tuos_codes", charge="NEW") == []


@given_a_supplier
def large_sites(s):
    s.register(loss_factor="1.1")
    s.tuos_rate("NCC", 3000, "MW-month")  # 100 a day in November
    s.tuos_rate("UUC", 700, "MWh")
    charges = []
    for point, (mic, peaks) in enumerate(
        ((10_000, {}), (10_000, {20: 9000}), (10_000, {20: 12_000, 21: 10_000}), (40_000, {}))
    ):
        s.turn_to(point)
        s.site(mic_kva=mic)
        s.intervals(MON, 5000, at=peaks)
        s.intervals(TUE, 5000)
        charges += [s.tuos_charge(code, 1, 1, 1, last=TUE) for code in ("NCC", "UUC")]
    s.tuos_bill(*charges)
    s.later()
    s.turn_to(1)
    s.intervals(MON, 5000, at={20: 8000}, **LATE)


@pytest.mark.parametrize(
    ("point", "megawatts", "amount"),
    [
        pytest.param(0, "7.6", "1520", id="four fifths of 9.5 MW, above the peak of 5"),
        pytest.param(1, "9", "1800", id="the peak, between 7.6 and 9.5 MW"),
        pytest.param(2, "9.5", "1900", id="9.5 MW, below the peak of 12"),
        pytest.param(3, "34", "6800", id="38 less 4 MW, above four fifths of 38"),
    ],
)
def test_charging_capacity(large_sites, point, megawatts, amount):
    line = large_sites.charged("NCC", first=True, account=large_sites.mprn_of(point))
    expect(line, shadow_quantity=megawatts, shadow_amount=amount, determinant_status="ok")


def test_a_corrected_peak_changes_the_charging_capacity(large_sites):
    expect(large_sites.charged("NCC", account=large_sites.mprn_of(1)), shadow_quantity="8", shadow_amount="1600")


def test_unauthorised_energy_is_each_intervals_energy_above_the_capacity(large_sites):
    # (12 - 9.5) MW x 0.5 h + (10 - 9.5) MW x 0.5 h, without losses, x 700
    expect(large_sites.charged("UUC", account=large_sites.mprn_of(2)), shadow_quantity="1.5", shadow_amount="1050")
    expect(large_sites.charged("UUC", account=large_sites.mprn_of(0)), shadow_quantity="0", shadow_amount="0")


@given_a_supplier
def smaller_connection(s):
    s.register()
    s.meter_point(mic_kva=10_000, valid_to=MON)
    s.meter_point(mic_kva=4000, valid_from=TUE)
    s.meter()
    s.tuos_rate("UUC", 700, "MWh")
    s.intervals(MON, 5000)
    s.intervals(TUE, 3000, at={20: 4800})
    s.tuos_bill(s.tuos_charge("UUC", 1, 1, 1, last=TUE))


def test_unauthorised_energy_is_above_each_days_own_capacity(smaller_connection):
    # Monday's 5 MW is within its 9.5. Tuesday has (4.8 - 3.8) MW x 0.5 h, x 700
    expect(smaller_connection.charged("UUC"), shadow_quantity="0.5", shadow_amount="350")


@given_a_supplier
def credit_note(s):
    s.register()
    s.site()
    s.tuos_rate("FIX", 10, "day")
    s.tuos_bill(s.tuos_charge("FIX", 1, 12, "12.00"), s.tuos_charge("ODD", 1, 7, "7.00", tariff="COP1"))
    s.later()
    credit = s.tuos_charge("FIX", -1, 12, "-12.00", note="CREDIT NOTE")
    s.tuos_bill(credit, s.tuos_charge("FIX", 1, 10, "10.00"), bill=2, category="Rebill")


def test_a_credit_note_cancels_the_earlier_charge_and_the_rebill_stands(credit_note):
    expect(credit_note.charged("FIX", first=True), variance="2.00", cause="rate", is_cancelled=False)
    expect(credit_note.charged("FIX"), is_cancelled=True)
    expect(credit_note.charged("FIX", 2, state="cancellation"), shadow_amount="-12.00", cause="match")
    expect(credit_note.charged("FIX", 2, state="normal"), invoiced_quantity="1", shadow_amount="10.00", cause="match")


def test_an_adjustment_tariff_is_passed_through_and_needs_no_mapping(credit_note):
    expect(credit_note.charged("ODD"), state="adjustment", shadow_amount="7.00", cause="passed_through")
    expect(credit_note.totals(), passed_through_amount="7.00")
    assert credit_note.rows("unmapped_tuos_codes", charge="ODD") == []


@given_a_supplier
def old_layout(s):
    s.register()
    s.tuos_rate("NTC", 10, "MWh")
    s.tuos_rate("FIX", 10, "day")
    s.site()
    s.intervals(MON, 100)
    charges = [s.tuos_charge("NTC", "2.4", 10, "24.00", vat="2.40"), s.tuos_charge("FIX", 1, 12, "12.00", vat="1.20")]
    s.turn_to(1)
    s.site()
    s.tuos_bill(*charges, s.tuos_charge("FIX", 1, 10, "10.00", vat="1.00"), old=True)


def test_the_old_layout_is_priced_the_same_way(old_layout):
    expect(old_layout.charged("NTC"), line_number=1, invoiced_quantity="2.4", shadow_amount="24.00", cause="match")


def test_each_group_of_the_old_layout_has_one_vat_line(old_layout):
    # 10% of 24.00 + 10.00, against 2.40 + 1.20
    expect(old_layout.line("vat", line=1), invoiced_amount="3.60", shadow_quantity="34.00", variance="0.20")
    expect(old_layout.line("vat", line=7), invoiced_amount="1.00", shadow_amount="1.00", cause="match")
    expect(old_layout.totals(), invoiced_net="46.00", invoiced_vat="4.60", open_variance="2.20")
