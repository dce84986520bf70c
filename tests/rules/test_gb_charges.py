"""Each charge of the CfD and Capacity Market backing data, and the cause of its variance."""

from datetime import date

import pytest

from rules.flows import levy
from rules.harness import expect, given_a_party

RESERVE = "58I|2024Q1|1000|100.00|120|1100|20|100|20231101|20231130", "59I|20231101|SF|120|1100|20|100"


def quarter(reserve_returned, period="2024Q1"):
    """A share of (130 - 20 - 10) / (2300 - 200 - 100), or 5%, in 4000 of payments and 600 of interest."""
    return f"60I|{period}|0|0|200.00|130|2300|20|200|10|100|4000|600|200.00|{reserve_returned}|30.00|30.00"


@given_a_party
def cfd(s):
    s.cfd(
        "56I|INTERIM|20240304|II|5.00005|120|20|500.01|500.01",
        "56I|OPERATIONAL|20240304|II|0.0994|120|20|9.94|",
        *RESERVE,
        quarter("100.00"),
        "61I|20240305|R1|130|2300|20|200|10|100|9000|4.5|450.00|450.00",
        "65I|700|20240201|Levy|M|120|1100|20|100|20231101|20231130|70.00",
        "76J|700|20240201|70|20240301|300|30.00",
        "COCAA|2023|500|120|1100|20|100|20230401|20240331|50.00",
        "66I|1|20190101|36500|20190110|20190114|56.00",
        "67I|20190110|10",
        "67I|20190113|13",
    )


@pytest.mark.parametrize(
    ("line", "charge", "amount", "start", "end"),
    [
        (3, "interim_levy", "500.01", "2024-03-04", "2024-03-04"),  # 100 x 5.00005, and the half penny goes up
        (4, "operational_levy", "9.94", "2024-03-04", "2024-03-04"),  # 100 x 0.0994; no net payment
        (5, "reserve", "100.00", "2024-01-01", "2024-03-31"),  # 1000 x 100 / 1000
        (7, "quarterly_contribution", "200.00", "2024-01-01", "2024-03-31"),
        (7, "interest_contribution", "30.00", "2024-01-01", "2024-03-31"),
        (7, "reserve_return", "-100.00", "2024-01-01", "2024-03-31"),
        (8, "daily_contribution", "450.00", "2024-03-05", "2024-03-05"),  # 5% of 9000
        (9, "mutualisation", "70.00", "2023-11-01", "2023-11-30"),  # 700 x 100 / 1000
        (11, "operational_refund", "-50.00", "2023-04-01", "2024-03-31"),  # 500 x 100 / 1000
        (12, "interest", "56.00", "2019-01-10", "2019-01-14"),  # 3 days at 10.00 and 2 at 13.00
    ],
)
def test_cfd_charge(cfd, line, charge, amount, start, end):
    row = cfd.line(charge, line=line)
    expect(row, scheme="GB_CFD", account=cfd.party, currency="GBP", invoiced_amount=amount, shadow_amount=amount)
    expect(row, cause="match", period_start=date.fromisoformat(start), period_end=date.fromisoformat(end))


def test_a_repayment_is_our_share_of_what_was_recovered(cfd):
    expect(cfd.line("mutualisation_repayment", line=10), shadow_amount="-30.00", cause="match")  # 300 x 70 / 700


def test_an_invoice_can_be_disputed_for_28_days(cfd):
    expect(cfd.totals(), invoice_date=date(2025, 1, 1), dispute_by=date(2025, 1, 29))


@given_a_party
def cm(s):
    s.cm(
        "72I|202402|7382000|12|1000|20231101|20240229|7382.00|7382.00",
        "75I|202402|5000|100|1000|20231101|20240229|500.00|500.00",
        "81I|700|20240201|100|1000|20231101|20240229|70.00",
        "78I|2023|100|900|800|50|1000|40.00|40.00",
        "48L|202402|600|50|1000|30.00|30.00",
        "75J|2023|400|50|1000|20.00",
        "49L|750|1000|-80|20.00|900",
        "84I|1|20190101|7300|20190110|20190112|6.00",
        "85I|20190110|10",
    )


@pytest.mark.parametrize(
    ("line", "charge", "amount"),
    [
        (3, "settlement_costs_levy", "7382.00"),  # the published 7382000 x 1.2% / 12
        (4, "supplier_charge", "500.00"),  # 5000 x 10%
        (5, "mutualisation", "70.00"),  # 700 x 10%
        (6, "penalty_residual", "-40.00"),  # 800 x 5%
        (7, "mutualisation_credit", "-30.00"),  # 600 x 5%
        (8, "levy_refund", "-20.00"),  # 400 x 5%
        (9, "scale_back", "20.00"),  # 80 x (1 - 0.75)
        (10, "interest", "6.00"),  # 3 days at 2.00
    ],
)
def test_capacity_market_charge(cm, line, charge, amount):
    expect(cm.line(charge, line=line), scheme="GB_CM", invoiced_amount=amount, shadow_amount=amount, cause="match")


def test_a_monthly_charge_is_for_its_month_and_not_for_the_winter(cm):
    expect(cm.line("supplier_charge", line=4), period_start=date(2024, 2, 1), period_end=date(2024, 2, 29))


@given_a_party
def credit_signs(s):
    s.cm("75J|2023|400|50|1000|-20.00", "48L|202401|600|50|1000|-30.00|-30.00", "48L|202402|600|50|1000|30.00|30.00")
    s.cm("48L|202401|400|50|1000|-20.00|10.00", "48L|202402|400|50|1000|20.00|-10.00", bill=2)


def test_a_credit_written_negative_keeps_its_sign(credit_signs):
    expect(credit_signs.line("levy_refund"), invoiced_amount="-20.00", shadow_amount="-20.00", cause="match")


@pytest.mark.parametrize("line", [3, 4])
def test_a_credit_that_shrinks_is_payable_whichever_way_it_is_written(credit_signs, line):
    row = credit_signs.line("mutualisation_credit", bill=2, line=line)
    expect(row, invoiced_amount="10.00", shadow_amount="10.00", cause="match")  # 30 was credited and 20 is due


@given_a_party
def zero_divisors(s):
    s.cfd("65I|700|20240201|Levy|M|120|100|20|100|20231101|20231130|70.00")
    s.cm("75I|202402|5000|100|0|20231101|20240229|500.00|500.00", "49L|750|0|-80|20.00|900", bill=2)


@pytest.mark.parametrize(
    ("charge", "bill", "line"), [("mutualisation", 1, 3), ("supplier_charge", 2, 3), ("scale_back", 2, 4)]
)
def test_a_zero_divisor_gives_no_amount(zero_divisors, charge, bill, line):
    expect(zero_divisors.line(charge, bill=bill, line=line), shadow_amount=None, variance=None, cause="missing_data")


@given_a_party
def repeated(s):
    refund = "COCAA|2023|500|120|1100|20|100|20230401|20240331|50.00"
    s.cfd(*RESERVE, refund, refund, quarter("100.00"), quarter("70.00", "2024Q2"), quarter("", "2024Q3"))
    s.later()
    s.cfd(*RESERVE, bill=2)
    s.cfd("58I|2024Q1|400|40.00|120|1100|20|100|20231101|20231130", RESERVE[1], bill=3)


def test_a_repeated_record_is_a_duplicate_on_any_invoice(repeated):
    expect(repeated.line("reserve"), cause="match")
    expect(repeated.line("reserve", bill=2), shadow_amount="0", variance="100.00", cause="duplicate")
    expect(repeated.line("reserve", bill=3), cause="match")
    expect(repeated.line("operational_refund", line=5), cause="match")
    expect(repeated.line("operational_refund", line=6), shadow_amount="0", variance="-50.00", cause="duplicate")


def test_the_reserve_returned_is_every_reserve_but_the_duplicates(repeated):
    expect(repeated.line("reserve_return", line=7, first=True), shadow_amount="-100.00", cause="match")
    expect(repeated.line("reserve_return", line=7), shadow_amount="-140.00", variance="40.00", cause="arithmetic")


def test_a_return_cannot_be_checked_without_its_reserve(repeated):
    expect(repeated.line("reserve_return", line=8), invoiced_amount="-70.00", shadow_amount=None, cause="missing_data")


def test_a_blank_return_is_no_line(repeated):
    rows = repeated.rows("invoice_variances", invoice_number=repeated.invoice(), line_number=9)
    assert sorted(row["charge"] for row in rows) == ["interest_contribution", "quarterly_contribution"]


@given_a_party
def causes(s):
    s.cfd(
        levy("II", 100, "610.00", "610.00", day="20241001", rate=6),
        levy("II", 100, "610.00", "610.00", day="20241002", rate=6),
        levy("II", 100, "600.00", "600.00", day="20241003", rate=6),
        levy("II", 100, "500.00", "500.00", day="20241004"),
        "58I|2024Q4|1200|120.00|120|1100|20|100|20240801|20240831",
        "59I|20240801|SF|120|1100|20|100",
    )
    s.cm("72I|202411|24000|100|1000|20241101|20250228|200.00|200.00", bill=2)
    s.later()
    s.demand("2024-10-01", "II", "2.5", "0.5")
    s.demand("2024-10-04", "II", 1, numbers=range(1, 48))
    s.demand("2024-10-04", "SF", 1)


def test_our_demand_comes_before_the_other_causes_once_it_is_loaded(causes):
    expect(causes.line("interim_levy", first=True), shadow_amount="500.00", cause="arithmetic")
    row = causes.line("interim_levy")
    expect(row, invoiced_quantity="100", shadow_quantity="96", shadow_amount="480.00", cause="quantity")  # 48 x 2 x 5


def test_a_wrong_product_comes_before_a_wrong_rate(causes):
    expect(causes.line("interim_levy", line=4), variance="110.00", cause="arithmetic")  # 100 x 6 is not 610
    expect(causes.line("interim_levy", line=5), variance="100.00", cause="rate")


def test_part_of_a_day_or_another_run_is_not_our_demand(causes):
    expect(causes.line("interim_levy", line=6), shadow_quantity="100", cause="match")


def test_a_wrong_total_is_priced_at_the_published_one(causes):
    expect(causes.line("reserve", line=7), shadow_amount="100.00", cause="rate")  # 1000 x 10%
    expect(causes.line("settlement_costs_levy", bill=2), shadow_amount="100.00", cause="rate")  # 12000 x 10% / 12


@given_a_party
def older_versions(s):
    s.cfd(
        "60I|2024Q1|450|450|200.00|130|2300|20|200|10|100|4000|600|200.00|",
        "61I|20240305|R1|130|2300|20|200|10|100|9000|4.5|450.00|450.00",
        "63I|OLD-001|9000",
        version="001",
        total="650.00",
    )
    s.cm("49L|750|1000|-80|20.00", version="002", bill=2)


def test_an_older_version_has_no_interest_contribution(older_versions):
    rows = older_versions.rows("invoice_variances", invoice_number=older_versions.invoice())
    assert {row["charge"]: row["shadow_amount"] for row in rows} == {
        "quarterly_contribution": 200,
        "daily_contribution": 450,
    }
    assert older_versions.coverage("invoice_total") == (1, 0, 0)


def test_an_older_scale_back_needs_no_total_invoiced(older_versions):
    expect(older_versions.line("scale_back", bill=2), shadow_amount="20.00", cause="match")


@given_a_party
def unbilled(s):
    """June 2022, when no Irish site is registered. The interim levy is billed but for the last two days."""
    s.cfd(*(levy("II", 100, "500.00", "500.00", day=f"202206{day:02d}") for day in range(1, 29)))
    s.demand("2022-06-29", "II", 1)
    s.estimate("2022-06")
    s.later()
    s.demand("2022-06-29", "SF", 3, 1)
    s.demand("2022-06-30", "II", 1)


def test_unbilled_days_are_estimated_from_our_newest_demand(unbilled):
    row = unbilled.only("gb_estimates", party_id=unbilled.party, month_start=date(2022, 6, 1), charge="interim_levy")
    expect(row, shadow_quantity="144", shadow_amount="720.00", basis="estimated", lacking=None)  # (96 + 48) x 5


def test_an_estimate_without_every_days_demand_says_so(unbilled):
    where = {"party_id": unbilled.party, "month_start": date(2022, 6, 1)}
    for first, charge in ((True, "interim_levy"), (False, "operational_levy")):
        expect(unbilled.only("gb_estimates", first, charge=charge, **where), basis="incomplete", lacking="GB demand")
