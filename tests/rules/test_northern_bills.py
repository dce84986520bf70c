"""The backing sheets of NIE Networks and SONI."""

from rules.harness import expect, given_a_supplier
from rules.scenario import MON, TUE


def northern_site(s):
    """96 kWh on each day at 0.10, and 1.00 a day."""
    s.register("NI")
    s.site()
    s.rate("CONS", "0.10", "kWh", scheme="NI_DUOS")
    s.rate("STAND", "1", "day", scheme="NI_DUOS")
    s.intervals(MON, 4)
    s.intervals(TUE, 4)


@given_a_supplier
def two_sites(s):
    northern_site(s)
    details = [
        s.detail("CONS", 192, "0.10", "19.20", timeslot="24H"),
        s.detail("STAND", 2, 1, "3.00"),
        s.detail("CONSADJ", "", "", "-5.00"),
        s.detail("TTRE", "", "", "-1.00"),
        s.detail("BC-RECON", "", "", "4.00"),
        s.detail("VAT", "20.20", "0.2", "4.04"),
    ]
    s.turn_to(1)
    s.site()
    s.northern_bill(*details, s.detail("STAND", 2, "1.5", "3.00"), s.detail("VAT", 3, "0.2", "0.60"))


def test_each_record_is_a_line_in_pounds(two_sites):
    expect(two_sites.line("CONS"), scheme="NI_DUOS", currency="GBP", shadow_amount="19.20", cause="match")


def test_a_wrong_product_is_told_from_a_wrong_rate(two_sites):
    expect(two_sites.line("STAND", line=3), variance="1.00", cause="arithmetic")  # 2 x 1 is not 3.00
    expect(two_sites.line("STAND", line=8), variance="1.00", cause="rate")  # 2 x 1.5 is


def test_adjustments_are_passed_through(two_sites):
    for charge, amount in (("CONSADJ", "-5.00"), ("TTRE", "-1.00"), ("BC-RECON", "4.00")):
        expect(two_sites.charged(charge), state="adjustment", shadow_amount=amount, cause="passed_through")
    expect(two_sites.totals(), passed_through_amount="10.00")  # their sizes: 5 + 1 + 4


def test_vat_taxes_the_lines_of_its_own_meter_point(two_sites):
    # 20% of 19.20 + 2.00 - 5.00 - 1.00 + 4.00, and of 2.00
    expect(two_sites.line("vat", line=7), shadow_quantity="19.20", shadow_amount="3.84")
    expect(two_sites.line("vat", line=9), shadow_quantity="2.00", shadow_amount="0.40")


@given_a_supplier
def both_operators(s):
    northern_site(s)
    s.rate("CONS", "0.02", "kWh", scheme="NI_TUOS")
    s.northern_bill(s.detail("CONS", 192, "0.10", "19.20", timeslot="24H"))
    s.northern_bill(s.detail("CONS", 192, "0.02", "3.84", timeslot="24H"), bill=2, sender="SONI")


def test_sonis_bill_is_another_scheme_and_repeats_nothing(both_operators):
    expect(both_operators.line("CONS", bill=2), scheme="NI_TUOS", shadow_amount="3.84", cause="match")


@given_a_supplier
def cancelled_next_month(s):
    northern_site(s)
    s.northern_bill(s.detail("STAND", 2, 2, "4.00"), s.detail("VAT", 4, "0.2", "0.80"))
    s.later()
    s.northern_bill(
        s.detail("STAND", 2, 1, "2.00"),
        s.detail("CANSTAND", -2, 2, "-4.00"),
        s.detail("VAT", -2, "0.2", "-0.40"),
        s.detail("CANCONS", -10, "0.10", "-1.00", timeslot="24H"),
        bill=2,
    )


def test_a_cancellation_prefers_an_earlier_invoice_to_its_own(cancelled_next_month):
    s = cancelled_next_month
    expect(s.line("STAND", first=True), is_cancelled=False, variance="2.00")
    expect(s.line("STAND"), is_cancelled=True)
    expect(s.line("STAND", bill=2), is_cancelled=False, shadow_amount="2.00", cause="match")
    expect(s.line("STAND", bill=2, line=3), state="cancellation", shadow_amount="-4.00", cause="match")


def test_a_cancellation_of_nothing_is_unchecked(cancelled_next_month):
    expect(cancelled_next_month.charged("CONS", 2), determinant_status="missing", variance=None, cause="missing_data")


def test_northern_vat_is_never_a_duplicate(cancelled_next_month):
    # 20% of 2.00 - 4.00 - 1.00 (unchecked, so as invoiced)
    expect(cancelled_next_month.charged("vat", 2), shadow_amount="-0.60", cause="quantity")


@given_a_supplier
def cancelled_at_once(s):
    northern_site(s)
    s.northern_bill(
        s.detail("STAND", 2, 2, "4.00"), s.detail("CANSTAND", -2, "1.5", "-3.00"), s.detail("STAND", 2, 1, 2)
    )


def test_a_cancellation_falls_back_on_its_own_invoice(cancelled_at_once):
    expect(cancelled_at_once.line("STAND"), is_cancelled=True)
    expect(cancelled_at_once.line("STAND", line=3), shadow_amount="-4.00", variance="1.00", cause="cancellation")
    expect(cancelled_at_once.line("STAND", line=4), shadow_amount="2.00", cause="match")


@given_a_supplier
def second_meter(s):
    northern_site(s)
    s.northern_bill(
        s.detail("CONS", 192, "0.10", "19.20", timeslot="24H", serial=f"00{s.serial}"),
        s.detail("CONS", 48, "0.10", "4.80", timeslot="24H", serial="77"),
    )
    s.later()
    s.meter(serial_number="77")
    s.intervals(MON, 1, serial="77")
    s.intervals(TUE, 1, serial="77")


def test_a_meter_that_we_do_not_know_blocks_its_line(second_meter):
    expect(second_meter.line("CONS", line=3, first=True), cause="not_settled", shadow_amount=None)
    assert second_meter.checks(first=True) == ["unknown_meter"]


def test_a_line_that_names_a_meter_takes_only_that_meters_energy(second_meter):
    expect(second_meter.line("CONS"), shadow_quantity="192", cause="match")
    expect(second_meter.line("CONS", line=3), shadow_quantity="48", cause="match")


@given_a_supplier
def own_tables(s):
    northern_site(s)
    band = {"timeslot": "OWN1", "months": "11-2", "clock": "local"}
    s.row("time_bands", **band, weekdays="1-1", from_time="22:00", to_time="02:00")
    s.row("time_bands", **band, weekdays="2-5", from_time="12:00", to_time="13:00")
    s.rate("RENTAL", "45", "month", scheme="NI_DUOS")
    s.northern_bill(
        s.detail("CONS", 20, "0.10", "2.00", timeslot="OWN1"),
        s.detail("CONS", 8, "0.10", "0.80", timeslot="OWN2"),
        s.detail("RENTAL", 2, "1.5", "3.00"),
    )
    s.later()
    s.row("time_bands", **band, weekdays="1-5", from_time="16:00", to_time="19:00")
    s.row("time_bands", **band | {"timeslot": "OWN2"}, weekdays="1-7", from_time="03:00", to_time="04:00")
    s.row("charges", scheme="NI_DUOS", charge="RENTAL", determinant="days")


def test_a_users_timeslot_is_the_union_of_its_rows(own_tables):
    # Monday's first two and last two hours, and one of Tuesday's, x 4 kW
    expect(own_tables.line("CONS", first=True), shadow_quantity="20", cause="match")


def test_a_later_file_restates_a_timeslot(own_tables):
    expect(own_tables.line("CONS"), shadow_quantity="24", shadow_amount="2.40")  # 2 x 3 h x 4 kW


def test_a_row_adds_a_timeslot_or_a_charge(own_tables):
    assert own_tables.checks(first=True) == ["unknown_charge", "unknown_timeslot"]
    expect(own_tables.line("CONS", line=3), shadow_quantity="8", cause="match")
    expect(own_tables.charged("RENTAL"), shadow_amount="3.00", cause="match")  # 2 x 45 / 30
