"""Money in an invoice's own total: a released sheet's control total, and an entered total."""

from rules.harness import expect, given, given_a_supplier
from rules.scenario import MON, THU, TUE, WED


def expect_position(s, stated, confirmed, finding, unconfirmed, bill=1, first=False):
    row = s.only("invoice_positions", first, invoice_number=s.invoice(bill))
    expect(row, stated_amount=stated, confirmed_amount=confirmed, finding_amount=finding)
    expect(row, unconfirmed_amount=unconfirmed)


def found(s, bill=1, first=False):
    return s.rows("findings", first, invoice_number=s.invoice(bill))


@given
def released(s):
    s.site()
    s.rate("standing", "5", "day")
    s.release(s.bill(s.record(standing="10.00")), ",10.00", ",60.00")
    s.later()
    s.bill(s.record(standing="10.00"), issued="20231201100000")


def test_a_released_control_total_above_its_records_is_a_finding_with_vat(released):
    (finding,) = found(released, first=True)
    expect(finding, kind="invoice_total", cause="control_total", net_amount="50.00", vat_amount="5.00", account=None)
    expect_position(released, "66.00", "11.00", "55.00", "0", first=True)


def test_a_corrected_sheet_ends_the_finding(released):
    assert found(released) == []
    expect_position(released, "11.00", "11.00", "0", "0")


@given_a_supplier
def released_in_the_north(s):
    s.register("NI")
    s.site()
    s.rate("STAND", "5", "day", scheme="NI_DUOS")
    sheet = s.northern_bill(s.detail("STAND", 2, 5, "10.00"), s.detail("VAT", 10, "0.2", "2.00"))
    s.release(sheet, ",10.00,", ",7.00,")


def test_a_northern_headers_totals_below_its_details_are_an_undercharge(released_in_the_north):
    (finding,) = found(released_in_the_north)
    expect(finding, cause="control_total", currency="GBP", net_amount="-3.00", vat_amount="-0.60")
    expect_position(released_in_the_north, "8.40", "12.00", "-3.60", "0")


@given_a_supplier
def entered(s):
    """Each day is 240 kWh, or 24.00. Tuesday's data comes later."""
    s.register("NI")
    s.site()
    s.row("tariff_groups", jurisdiction="NI", tariff=s.tariff, tariff_group=f"shops_{s.number}")
    s.rate("pso", "0.10", "kWh", scheme="NI_PSO", tariff=f"shops_{s.number}")
    s.intervals(MON, 10)
    s.enter("NI_PSO", invoiced_net="60.00")
    s.intervals(WED, 10)
    s.enter("NI_PSO", WED, WED, bill=2, invoiced_net="24.01")
    s.enter("NI_PSO", THU, THU, bill=3)
    s.later()
    s.intervals(TUE, 10)


def test_an_entered_total_is_unconfirmed_while_ours_is_incomplete(entered):
    assert found(entered, first=True) == []
    expect_position(entered, "60.00", "0", "0", "60.00", first=True)


def test_an_entered_total_less_ours_is_a_finding_without_vat(entered):
    (finding,) = found(entered)
    expect(finding, kind="invoice_total", certainty="exact", amount="12.00", vat_amount=None, our_amount="48.00")
    expect_position(entered, "60.00", "48.00", "12.00", "0")


def test_rounding_in_an_entered_total_is_confirmed(entered):
    expect_position(entered, "24.01", "24.01", "0", "0", bill=2)


def test_an_invoice_entered_without_a_total_states_nothing(entered):
    expect_position(entered, None, "0", "0", "0", bill=3)


@given
def part_checked(s):
    s.site()
    s.rate("standing", "5", "day")
    s.rate("energy", "0.10", "kWh")
    s.bill(s.record(standing="10.00", energy={"24H": (480, "48.00")}))
    s.later()
    s.intervals(MON, 10)
    s.intervals(TUE, 10)


def test_a_network_match_is_confirmed_but_not_the_vat_on_an_unchecked_charge(part_checked):
    before = [part_checked.line(charge, first=True) for charge in ("standing", "energy", "vat")]
    assert [(line["cause"], line["is_confirmed"]) for line in before] == [
        ("match", True),
        ("missing_data", False),
        ("match", False),
    ]
    assert [part_checked.line(charge)["is_confirmed"] for charge in ("standing", "energy", "vat")] == [True] * 3
