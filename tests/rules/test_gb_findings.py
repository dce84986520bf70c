"""Each check on GB backing data, where it fails, where it passes and where it cannot be made."""

from decimal import Decimal

from rules.flows import levy, periods
from rules.harness import expect, given_a_party

QUARTER = "60I|2024Q1|0|0|0|96|960|0|0|0|0|0|0|0||0|0"
WINTER = "20231101|20240229"


def day(date, payments="4800", rate="5", demand=96):
    """A 61I with a tenth of the market's 960 MWh."""
    return f"61I|{date}|R1|{demand}|960|0|0|0|0|{payments}|{rate}|480.00|80.00"


@given_a_party
def totals(s):
    for bill, total in ((1, "480.01"), (2, "520.00")):
        s.cm(f"75I|20240{bill}|5000|100|1000|{WINTER}|500|500", f"75J|202{bill}|400|50|1000|20", bill=bill, total=total)
    s.cfd(levy("II", 100, "500.00", "400.00"), bill=3, total="500.00")


def test_invoice_total_is_net_of_credits_and_of_earlier_runs(totals):
    assert totals.coverage("invoice_total") == (1, 0, 0)  # a penny from 500 - 20
    assert totals.figures("invoice_total", bill=2) == [(520, 480)]
    assert totals.figures("invoice_total", bill=3) == [(500, 400)]


@given_a_party
def clock_changes(s):
    days = {
        "20240304": range(1, 49),
        "20240331": range(1, 47),
        "20231029": range(1, 51),
        "20230326": range(1, 49),  # which has 46
        "20240305": [*range(1, 48), 47],
        "20240306": range(2, 50),
        "20240307": [],
    }
    for bill, (date, numbers) in enumerate(days.items(), 1):
        s.cfd(levy("II", 0, 0, 0, day=date), *periods("57I", "0|0", numbers), bill=bill)


def test_period_count_wants_each_period_of_the_day_once(clock_changes):
    found = [clock_changes.coverage("period_count", bill) for bill in range(1, 7)]
    assert found == [(1, 0, 0)] * 3 + [(1, 1, 0)] * 3


@given_a_party
def demand_sums(s):
    s.cfd(levy("II", "96.024", 0, 0), *periods("57I", "2|0"))
    s.cfd(levy("SF", "96.025", 0, 0), *periods("57I", "2|0"), bill=2)
    s.cfd(levy("R1", 96, 0, 0), bill=3)
    s.cm(
        *(f"75I|202401|0|10|100|{WINTER}|0|0", "76I|20240108|SF|10|100", "46L|202401|99|999"),
        *(f"75I|202402|0|10|100|{WINTER}|0|0", "46L|202401|4|40", "46L|202402|6|60"),
        *(f"75I|202403|0|10|100|{WINTER}|0|0", "46L|202401|10|90"),
        bill=4,
    )


def test_demand_sum_allows_half_a_unit_of_rounding_for_each_period(demand_sums):
    assert demand_sums.coverage("demand_sum") == (1, 0, 0)  # 48 x 0.0005 is 0.024
    assert demand_sums.figures("demand_sum", bill=2) == [(Decimal("96.025"), 96)]


def test_a_sum_without_children_is_skipped(demand_sums):
    assert demand_sums.coverage("demand_sum", bill=3) == (0, 0, 1)


def test_demand_sum_takes_days_before_forecasts(demand_sums):
    assert demand_sums.failing("demand_sum", bill=4) == ["75I|202403"]


@given_a_party
def own_demand(s):
    s.cfd(
        "56I|RIGHT|20240304|II|5|96|24|0|0",
        "56I|WRONG|20240305|II|5|96|25|0|0",
        "56I|PART|20240306|II|5|96|24|0|0",
    )
    s.cm(f"75I|202401|0|37|200|{WINTER}|0|0", "76I|20240108|SF|18|100", "76I|20240109|SF|19|100", bill=2)
    s.cfd(
        *("58I|2024Q1|0|0|97|960|24|0|20240304|20240304", "59I|20240304|II|97|960|24|0"),
        *(QUARTER, day("20240307"), day("20240308", demand=95)),
        bill=3,
    )
    s.later()
    for date in ("2024-03-04", "2024-03-05"):
        s.demand(date, "II", 2, "0.5")
    s.demand("2024-03-06", "II", 2, "0.5", numbers=range(1, 48))
    for date in ("2024-01-08", "2024-01-09"):
        s.demand(date, "SF", 2, cm=3)
    for date in ("2024-03-07", "2024-03-08"):
        s.demand(date, "R1", 2)


def test_own_demand_is_skipped_until_we_have_the_whole_day(own_demand):
    assert own_demand.coverage("own_demand", first=True) == (0, 0, 3)
    assert own_demand.coverage("own_demand") == (2, 1, 1)


def test_own_demand_compares_chargeable_and_excluded_demand(own_demand):
    assert own_demand.failing("own_demand") == ["56I|WRONG"]
    assert own_demand.failing("own_demand", bill=3) == ["59I|20240304", "61I|20240308"]


def test_own_demand_in_the_capacity_market_is_that_of_six_periods(own_demand):
    assert own_demand.figures("own_demand", bill=2) == [(19, 18)]  # 6 x 3


@given_a_party
def published(s):
    s.cfd(
        levy("II", 1, 5, 5, day="20241001"),
        levy("II", 1, 5, 5, day="20241002", rate="5.00001"),
        levy("II", 1, 9, 9, day="20240930", rate=9),
        "56I|OPERATIONAL|20241001|II|0.1|1|0|0.10|0.10",
    )
    for bill, (quarter, total) in enumerate((("2024Q4", 1000), ("2024Q4", 1001), ("2024Q3", 7)), 3):
        s.cfd(f"58I|{quarter}|{total}|0|0|9|0|0|20240501|20240530", "59I|20240501|SF|0|9|0|0", bill=bill)
    s.cm(*(f"72I|{month}|{cost}|0|9|{WINTER}|0|0" for month, cost in ((202410, 12000), (202411, 13000))), bill=2)


def test_published_rate_must_agree_exactly(published):
    assert published.figures("published_rate") == [(Decimal("5.00001"), 5)]
    assert published.coverage("published_rate") == (3, 1, 1)


def test_published_total_is_that_of_the_periods_first_day(published):
    assert published.figures("published_total", bill=4) == [(1001, 1000)]
    assert [published.coverage("published_total", bill) for bill in (3, 5)] == [(1, 0, 0), (0, 0, 1)]
    assert published.figures("published_total", bill=2) == [(13000, 12000)]


@given_a_party
def generators(s):
    s.cfd(
        QUARTER,
        day("20240304", payments="1170"),
        "63I|PRICES|470|0",
        "64I|1|60|100|2|80",  # 40 x 2
        "64I|2|130|100|2|-60",  # paid back
        "64I|3|-10|100|2|200",  # capped at the strike price
        "64I|4|-10|100|2|0",
        "64I|5|-10|100|2|220",
        "64I|6|60|100|2|0",
        "64I|7|60|100|2|30",
        "63I|ODD-SUM|700|0",
        *periods("64I", "90|100|1|10"),
        day("20240305", payments="4800"),
        "63I|NEAR|2000|0",
        "63I|FAR|2700|0",
    )
    s.later()
    s.published_payment("NEAR", "2024-03-05", "2001.0000")
    s.published_payment("FAR", "2024-03-05", "2701.0100")
    s.published_payment("PRICES", "2024-03-05", "1.0000")


def test_generator_period_is_capped_and_may_be_nothing_at_a_negative_price(generators):
    assert generators.failing("generator_period") == ["64I|5", "64I|6", "64I|7"]
    assert generators.figures("generator_period") == [(220, 200), (0, 80), (30, 80)]


def test_generator_sum_adds_periods_and_generators(generators):
    assert generators.figures("generator_sum") == [(700, 480), (4800, 4700)]
    assert generators.coverage("generator_sum") == (4, 2, 2)


def test_a_generators_periods_are_counted(generators):
    assert generators.failing("period_count") == ["63I|PRICES"]


def test_generator_published_allows_a_pound(generators):
    assert generators.coverage("generator_published", first=True) == (0, 0, 4)
    assert generators.figures("generator_published") == [(2700, Decimal("2701.01"))]
    assert generators.coverage("generator_published") == (2, 1, 2)


@given_a_party
def contributions(s):
    days = day("20240304", rate="5.00001"), day("20240305", rate="5.00002")
    for bill, (gross, net) in enumerate(((960, 160), (961, 160), (960, 161)), 1):
        s.cfd(f"60I|2024Q1|{gross}|{net}|0|192|1920|0|0|0|0|0|0|0||0|0", *days, bill=bill)


def test_reconciled_rate_may_be_out_in_its_last_place(contributions):
    assert contributions.figures("reconciled_rate") == [(Decimal("5.00002"), 5)]  # 4800 / 960


def test_contribution_sum_adds_the_days_and_their_adjustments(contributions):
    found = [contributions.figures("contribution_sum", bill) for bill in (1, 2, 3)]
    assert found == [[], [(961, 960)], [(161, 160)]]


@given_a_party
def residuals(s):
    s.cm("78I|2022|100|900|800|50|1000|40|40", "78I|2023|100|900|1000|50|1000|50|50")


def test_residual_total_is_under_delivery_less_over_delivery(residuals):
    assert residuals.figures("residual_total") == [(1000, 800)]


@given_a_party
def high_demand(s):
    days = ("20231031", "20231101", "20231104", "20231130", "20231226", "20240102", "20240229", "20240301", "20221227")
    s.cm(f"75I|202401|0|0|9|{WINTER}|0|0", *(f"76I|{date}|SF|0|1" for date in days))
    s.cm(f"72I|202401|0|0|4|{WINTER}|0|0", "73I|20240108|SF|0|4", *periods("74I", "0|1", (32, 33, 38, 39)), bill=2)


def test_high_demand_days_are_winter_working_days_in_england_and_wales(high_demand):
    # October, a Saturday, Boxing Day, March, and a Tuesday in lieu of Christmas. Scotland's holidays do not count.
    days = ("20231031", "20231104", "20231226", "20240301", "20221227")
    assert high_demand.failing("high_demand_period") == [f"76I|{date}" for date in days]


def test_high_demand_periods_are_33_to_38(high_demand):
    assert high_demand.failing("high_demand_period", bill=2) == ["74I|32", "74I|39"]


@given_a_party
def late_payment(s):
    """Bank Rate was 4 on 30 June 2023, 5 on 31 December and 6 from February. A day's interest is its rate in pounds."""
    owed = "1|20231201|36500|20231230|20240102"
    s.cfd(f"66I|{owed}|38.00", "67I|20231230|9", "67I|20240101|10")
    s.cfd(f"66I|{owed}|36.00", "67I|20231230|9", "67I|20240101|9", bill=2)
    s.cm(f"84I|{owed}|36.00", "85I|20231230|9", "85I|20240101|9", bill=3)
    s.cm("84I|2|20240601|36500|20240630|20240701|23.00", "85I|20240630|11", "85I|20240701|12", bill=4)
    s.cfd("66I|3|20190101|36500|20190110|20190110|7.00", "67I|20190110|7", bill=5)


def test_interest_rate_is_five_over_bank_rate_at_the_last_half_year(late_payment):
    assert late_payment.coverage("interest_rate") == (2, 0, 0)
    assert late_payment.figures("interest_rate", bill=2) == [(9, 10)]
    assert late_payment.figures("interest_rate", bill=4) == [(11, 10), (12, 11)]


def test_the_capacity_market_may_keep_the_rate_at_which_interest_began(late_payment):
    assert late_payment.coverage("interest_rate", bill=3) == (2, 0, 0)
    expect(late_payment.line("interest", bill=3), shadow_amount="36.00", cause="match")


def test_interest_is_priced_again_when_bank_rate_arrives(late_payment):
    assert late_payment.coverage("interest_rate", bill=2, first=True) == (0, 0, 2)
    expect(late_payment.line("interest", bill=2, first=True), cause="match")
    expect(late_payment.line("interest", bill=2), shadow_amount="38.00", cause="rate")  # 9 + 9 + 10 + 10


def test_a_finding_names_the_bank_rate_that_it_rests_on(late_payment):
    assert "2024-02-01" in late_payment.findings("interest_rate", bill=4)[1]["detail"]


def test_interest_before_our_first_bank_rate_is_skipped(late_payment):
    assert late_payment.coverage("interest_rate", bill=5) == (0, 0, 1)
