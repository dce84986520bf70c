"""Checks of a bill against the reference data: those that stop a line from being priced, and those that only report."""

from rules.harness import expect, given
from rules.scenario import MON


@given
def stranger(s):
    s.rate("standing", "1", "day")
    s.bill(s.record(standing="2.00"))


def test_unknown_meter_point_blocks_every_line_and_its_vat(stranger):
    for charge in ("standing", "vat"):
        expect(stranger.line(charge), cause="not_settled", shadow_amount=None, variance=None)
    assert stranger.checks() == ["unknown_meter_point"]
    expect(stranger.totals(), open_variance="0", unchecked_amount="2.20")


@given
def no_rates(s):
    s.site()
    s.bill(s.record(standing="2.00"))


def test_tariff_that_no_rate_names_is_unknown(no_rates):
    expect(no_rates.line("standing"), cause="not_settled", blocking_check="unknown_tariff")
    expect(no_rates.line("vat"), cause="match", shadow_amount="0.20")


@given
def some_rates(s):
    s.site(mic_kva=10)
    s.rate("energy", "0.10", "kWh", timeslot="00D")
    s.rate("standing", "1", "day", valid_to=MON)
    s.bill(s.record(energy={"00N": (1, "1.00")}, standing="2.00", capacity="3.00", mic=10))


def test_charge_without_a_rate_for_the_tariff_is_unknown(some_rates):
    expect(some_rates.line("capacity"), cause="not_settled", blocking_check="unknown_charge")


def test_timeslot_without_a_rate_is_unknown(some_rates):
    expect(some_rates.line("energy"), cause="not_settled", blocking_check="unknown_timeslot")


def test_one_day_without_a_rate_blocks_the_line(some_rates):
    expect(some_rates.line("standing"), cause="not_settled", blocking_check="missing_rate", shadow_amount=None)


def test_each_failed_check_is_listed_once(some_rates):
    assert some_rates.checks() == ["missing_rate", "unknown_charge", "unknown_timeslot"]


@given
def no_mic(s):
    s.site()
    s.rate("capacity", "0.10", "kVA-day")
    s.bill(s.record(capacity="20.00", mic=100))


def test_unknown_mic_is_not_taken_as_zero(no_mic):
    expect(no_mic.line("capacity"), shadow_amount=None, variance=None)


@given
def gone(s):
    s.meter_point(valid_to="2023-10-31")
    s.meter_point(valid_from="2023-11-01", status="inactive")
    s.rate("energy", "0.10", "kWh")
    s.bill(s.record(energy={"24H": (50, "5.00")}))


def test_line_with_no_supplied_day_is_owed_nothing(gone):
    expect(gone.line("energy"), determinant_status="ok", shadow_amount="0", variance="5.00", cause="quantity")
    assert gone.checks() == ["not_supplied"]


@given
def misaddressed(s):
    s.site()
    s.rate("standing", "1", "day")
    s.bill(s.record(standing="2.00"), recipient="S95")


def test_another_participants_meter_point_is_reported_and_priced(misaddressed):
    assert misaddressed.checks() == ["wrong_recipient"]
    expect(misaddressed.line("standing"), cause="match")


@given
def northern(s):
    s.site(jurisdiction="NI", supplier_unit="SU_500901")
    s.rate("standing", "1", "day")
    s.bill(s.record(standing="2.00"))


def test_northern_meter_point_on_a_southern_bill_is_reported(northern):
    assert northern.checks() == ["wrong_jurisdiction", "wrong_recipient"]


@given
def other_tariff(s):
    s.site()
    s.rate("standing", "1", "day")
    s.rate("standing", "4", "day", tariff=s.other_tariff)
    s.bill(s.record(standing="8.00", tariff=s.other_tariff))


def test_line_is_priced_at_the_invoices_tariff_and_compared_with_ours(other_tariff):
    expect(other_tariff.line("standing"), cause="match", tariff_variance="6.00")  # 2 x (4 - 1)
    expect(other_tariff.line("vat"), tariff_variance=None)
    check = other_tariff.only("account_variances", account=other_tariff.mprn)
    expect(check, check_name="wrong_tariff", invoiced_value=other_tariff.other_tariff, our_value=other_tariff.tariff)


@given
def other_mic(s):
    s.site(mic_kva=100)
    s.rate("capacity", "0.10", "kVA-day")
    s.bill(s.record(capacity="30.00", mic=150))


def test_capacity_is_priced_at_our_mic(other_mic):
    expect(other_mic.line("capacity"), shadow_amount="20.00", variance="10.00", cause="quantity")
    assert other_mic.checks() == ["wrong_mic"]
