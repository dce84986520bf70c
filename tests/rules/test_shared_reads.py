"""Lines that share a read. Energy costs 0.10 a kWh unless a scenario says otherwise, and days are of November."""

from decimal import Decimal

from rules.harness import expect, given
from rules.scenario import nov, register


def record(s, first, last, kwh, amount=None, **fields):
    amount = amount or f"{Decimal(kwh) / 10:.2f}"
    return s.record(str(nov(first)), str(nov(last)), energy={"24H": (kwh, amount)}, **fields)


def shadow_kwh(s, *bills, first=False):
    return [s.line("energy", bill=bill, first=first)["shadow_quantity"] for bill in bills]


@given
def trued_up(s):
    s.period_site()
    s.read(20, register(1000))
    s.bill(record(s, 1, 10, 800))
    s.later()
    s.bill(record(s, 11, 20, 200), bill=2)


def test_a_line_that_differs_from_an_even_spread_is_partial_until_its_set_closes(trued_up):
    line = trued_up.line("energy", first=True)
    expect(line, determinant_status="partial", variance=None, read_set_id=None, shadow_amount="50.00")
    expect(line, shadow_low_amount="0.00", shadow_high_amount="100.00")
    expect(trued_up.line("vat", first=True), cause="match")


def test_the_next_bill_closes_the_set_and_both_lines_are_right(trued_up):
    lines = [trued_up.line("energy", bill=bill) for bill in (1, 2)]
    assert [(line["shadow_quantity"], line["cause"]) for line in lines] == [(800, "match"), (200, "match")]
    assert lines[0]["read_set_id"] == lines[1]["read_set_id"] is not None
    assert lines[1]["division_query_amount"] is None
    assert lines[1]["bounds_working"].endswith(
        "2 lines bill exactly the days of these reads (2023-11-01 to 2023-11-20), which come to 1000 kWh. "
        "The earlier ones take 800 kWh, which leaves 200 kWh for this, the last."
    )


@given
def evenly_spread(s):
    s.period_site()
    s.read(20, register(1000))
    s.bill(record(s, 1, 10, 500))


def test_a_line_of_an_open_set_that_agrees_with_an_even_spread_matches(evenly_spread):
    expect(evenly_spread.line("energy"), cause="match", variance="0.00", read_set_id=None)


def chain(s, *billed):
    """Four lines of five days. The reads end on days 3, 8, 13, 18 and 20, and come to 1,000 kWh."""
    s.period_site()
    for after, day, kwh in ((0, 3, 100), (3, 8, 200), (8, 13, 300), (13, 18, 300), (18, 20, 100)):
        s.read(day, register(kwh, after))
    for bill, kwh in enumerate(billed, 1):
        s.bill(record(s, 5 * bill - 4, 5 * bill, kwh), bill=bill)


@given
def chain_billed_too_much(s):
    chain(s, 400, 450, 400, 100)


def test_a_line_is_held_to_its_high_and_to_what_is_left(chain_billed_too_much):
    # The first can have 100 + 200. The third could have 600, but only 1,000 - 300 - 450 is left.
    assert shadow_kwh(chain_billed_too_much, 1, 2, 3, 4) == [300, 450, 250, 0]
    expect(chain_billed_too_much.line("energy"), variance="10.00", cause="quantity")
    expect(chain_billed_too_much.line("vat"), shadow_amount="3.00")


@given
def far_end_corrected(s):
    chain(s, 50, 250, 300, 350)
    s.later()
    s.read(3, register(150), sent=9)


def test_a_read_at_one_end_of_a_chain_moves_the_line_at_the_other(far_end_corrected):
    # The first line is raised to its low.
    assert shadow_kwh(far_end_corrected, 1, 2, 3, 4, first=True) == [100, 250, 300, 350]
    assert shadow_kwh(far_end_corrected, 1, 2, 3, 4) == [150, 250, 300, 350]


@given
def first_line_rebilled(s):
    chain(s, 200, 250, 300, 250)
    s.later()
    s.bill(record(s, 1, 5, -200, kind="2S", cancels=(1, 2)), record(s, 1, 5, 260, kind="3S"), bill=5)


def test_a_rebill_takes_the_place_of_the_cancelled_line(first_line_rebilled):
    expect(first_line_rebilled.line("energy", bill=4, first=True), cause="match")
    expect(first_line_rebilled.line("energy", bill=4), shadow_quantity="190", variance="6.00")
    expect(first_line_rebilled.line("energy"), read_set_id=None)


@given
def first_line_gone(s):
    chain(s, 200, 250, 300, 250)
    s.later()
    s.bill(record(s, 25, 26, 10), issued="20231209090000")


def test_a_set_opens_again_when_an_invoice_is_sent_again_without_its_line(first_line_gone):
    expect(first_line_gone.line("energy", bill=4), read_set_id=None, variance=None)


@given
def duplicate_in_a_set(s):
    s.period_site()
    s.read(20, register(1000))
    s.bill(record(s, 1, 10, 800), record(s, 1, 10, 800), record(s, 11, 20, 200))


def test_a_duplicate_takes_nothing_from_the_set(duplicate_in_a_set):
    assert [duplicate_in_a_set.line("energy", line=line)["cause"] for line in (2, 3, 4)] == [
        "match",
        "duplicate",
        "match",
    ]


@given
def middle_read_missing(s):
    s.period_site(mic_kva=1)
    s.read(8, register(200))
    s.read(20, register(300, after=12))
    s.bill(record(s, 1, 5, 50), record(s, 6, 15, 400), record(s, 16, 20, 150))


def test_a_set_with_unread_days_stays_open(middle_read_missing):
    lines = [middle_read_missing.line("energy", line=line) for line in (2, 3, 4)]
    assert [(line["variance"], line["read_set_id"]) for line in lines] == [(None, None)] * 3
    expect(lines[1], shadow_low_quantity="0", shadow_high_quantity="692")  # 200 + 300 + 96 h x 2 x 1 kW


def dearer_from_the_11th(s, metering="period"):
    s.meter_point(metering=metering)
    s.meter(metering=metering, registers="")
    s.rate("energy", "0.10", "kWh", valid_to=nov(10))
    s.rate("energy", "0.20", "kWh", valid_from=nov(11))


@given
def divided_towards_the_dearer_rate(s):
    dearer_from_the_11th(s)
    s.read(20, register(1000))
    s.bill(record(s, 1, 10, 424), record(s, 11, 20, 576, "115.20"))


@given
def divided_five_percent_dearer(s):
    dearer_from_the_11th(s)
    s.read(20, register(1000))
    s.bill(record(s, 1, 10, 425), record(s, 11, 20, 575, "115.00"))


def test_a_division_that_costs_over_5_percent_more_is_a_query(
    divided_towards_the_dearer_rate, divided_five_percent_dearer
):
    # An even one costs 50.00 + 100.00.
    expect(divided_towards_the_dearer_rate.line("energy"), cause="match", division_query_amount=None)
    expect(divided_towards_the_dearer_rate.line("energy", line=3), cause="match", division_query_amount="7.60")
    expect(divided_five_percent_dearer.line("energy", line=3), cause="match", division_query_amount=None)


@given
def rate_changes_in_a_line(s):
    dearer_from_the_11th(s)
    s.read(20, register(1000))
    s.bill(record(s, 1, 15, 900, "120.00"), record(s, 16, 20, 100, "20.00"))


def test_a_lines_runs_add_up_to_its_part_of_the_read(rate_changes_in_a_line):
    line = rate_changes_in_a_line.line("energy")
    expect(line, cause="match", shadow_high_amount="200.00")
    runs = rate_changes_in_a_line.rows("pricing_details", line_id=line["line_id"])
    assert sorted((run["quantity"], run["amount"]) for run in runs) == [(300, 60), (600, 60)]


@given
def last_midnight_missing(s):
    s.site()
    s.rate("energy", "0.10", "kWh")
    s.daily_download((1, 5000), (10, 5090), (12, 5160))
    s.bill(record(s, 1, 10, 150))
    s.later()
    s.daily_download((21, 5250))
    s.bill(record(s, 11, 20, 130), bill=2)


def test_a_missing_midnight_reading_is_a_read_that_two_lines_share(last_midnight_missing):
    line = last_midnight_missing.line("energy", first=True)
    expect(line, variance=None, shadow_low_quantity="90", shadow_high_quantity="160")
    expect(last_midnight_missing.line("energy"), cause="match")
    expect(last_midnight_missing.line("energy", bill=2), shadow_quantity="100", variance="3.00")


@given
def kwh_rounded_on_the_bill(s):
    """Each line used 100.4 kWh."""
    s.site()
    s.rate("energy", "0.10", "kWh")
    s.daily_download((1, 5000), (16, "5301.2"))
    s.bill(*(record(s, day, day + 4, 100, "10.04") for day in (1, 6, 11)))


def test_the_rounding_of_billed_kwh_gives_no_variance(kwh_rounded_on_the_bill):
    assert [kwh_rounded_on_the_bill.line("energy", line=line)["variance"] for line in (2, 3, 4)] == [None] * 3
