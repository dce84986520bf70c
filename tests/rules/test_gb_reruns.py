"""Chains of GB settlement runs: the last line's variance is all that is still open."""

from datetime import date

from rules.flows import levy
from rules.harness import expect, given_a_party


@given_a_party
def forgotten(s):
    s.cfd(levy("II", 100, "500.00", "500.00"))
    s.cfd(levy("SF", 110, "550.00", "50.00"), bill=2)
    s.later()
    s.cfd(levy("R1", 120, "600.00", "100.00"), bill=3)
    s.cfd(levy("R2", 130, "650.00", "50.00"), bill=4)


def test_a_rerun_that_forgets_a_payment_is_caught(forgotten):
    row = forgotten.line("interim_levy", bill=3)
    expect(row, shadow_amount="50.00", variance="50.00", cause="previously_billed")  # 600 - 500 - 50


def test_a_rerun_cancels_the_line_before_it(forgotten):
    expect(forgotten.line("interim_levy", bill=2, first=True), cause="match", is_cancelled=False)
    assert [forgotten.line("interim_levy", bill=n)["is_cancelled"] for n in (1, 2, 3, 4)] == [True, True, True, False]


def test_an_error_is_open_once_on_the_last_line(forgotten):
    expect(forgotten.run(4), billed_before="650.00", shadow_amount="0.00", variance="50.00")
    assert [forgotten.totals(n)["open_variance"] for n in (3, 4)] == [0, 50]


def test_the_deadline_is_that_of_the_invoice_on_which_the_error_arose(forgotten):
    expect(forgotten.run(4), error_invoice_number=forgotten.invoice(3), dispute_by=date(2025, 1, 31))
    expect(forgotten.totals(4), dispute_by=date(2025, 2, 1))


def test_a_days_runs_stand_side_by_side(forgotten):
    day = forgotten.levy_day("2024-03-04")
    expect(day, ii_amount="500", sf_amount="550", r1_amount="600", r2_amount="650", r3_amount=None)
    expect(day, invoiced_amount="700.00", open_variance="50.00", missing_runs=None)


@given_a_party
def put_right(s):
    s.cfd(levy("II", 100, "530.00", "530.00"))
    s.later()
    s.cfd(levy("SF", 110, "550.00", "20.00"), bill=2)
    s.cfd(levy("R1", 110, "557.00", "7.00"), bill=3)


def test_a_rerun_that_corrects_an_error_matches(put_right):
    expect(put_right.totals(), open_variance="0")
    expect(put_right.run(1, first=True), variance="30.00", cause="arithmetic", is_cancelled=False)
    expect(put_right.run(2), shadow_amount="20.00", cause="match", dispute_by=None)  # 550 - 530


def test_a_new_error_after_a_correction_has_its_own_deadline(put_right):
    expect(put_right.run(3), variance="7.00", error_invoice_number=put_right.invoice(3), dispute_by=date(2025, 1, 31))


@given_a_party
def reconciled(s):
    s.cfd(levy("SF", 100, "500.00", "500.00"), "56I|OPERATIONAL|20240304|SF|0.1|100|0|10.00|10.00")
    s.later()
    s.cfd(
        "60I|2024Q1|450|-50|0|100|2000|0|0|0|0|0|0|0||0|0",
        "61I|20240304|R1|100|2000|0|0|0|0|9000|4.5|450.00|-50.00",
        bill=2,
    )


def test_a_daily_contribution_continues_the_interim_levy_alone(reconciled):
    expect(reconciled.line("daily_contribution", bill=2, line=4), shadow_amount="-50.00", cause="match")  # 450 - 500
    expect(reconciled.line("interim_levy"), is_cancelled=True)
    expect(reconciled.line("operational_levy", line=4), is_cancelled=False)
    expect(reconciled.levy_day("2024-03-04"), sf_amount="500", r1_amount="450", invoiced_amount="450")


@given_a_party
def gap(s):
    s.cfd(levy("II", 100, "500.00", "500.00"), levy("II", 100, "500.00", "500.00", day="20240306"))
    s.cfd(levy("R1", 120, "600.00", "50.00"), bill=3)
    s.later()
    s.cfd(levy("SF", 110, "550.00", "50.00"), bill=2)


def test_a_missing_middle_run_is_named_beside_the_variance(gap):
    expect(gap.run(3, first=True), variance="-50.00", cause="previously_billed", missing_runs="SF")  # 600 - 500 is due
    expect(gap.levy_day("2024-03-04", first=True), sf_amount=None, open_variance="-50.00", missing_runs="SF")


def test_a_run_that_comes_late_takes_its_place_in_the_chain(gap):
    expect(gap.run(3), cause="match", missing_runs=None, is_cancelled=False)
    expect(gap.levy_day("2024-03-04"), sf_amount="550", open_variance="0", missing_runs=None)


def test_a_day_that_was_never_billed_is_a_gap(gap):
    expect(gap.levy_day("2024-03-05"), invoiced_amount=None, open_variance=None, missing_runs="all")


@given_a_party
def joined_midway(s):
    s.cm("75I|202402|5000|100|1000|20231101|20240229|500.00|80.00")
    s.cm("75I|202401|5000|100|1000|20231101|20240229|500.00|500.00", bill=2)
    s.later()
    s.cm("75I|202402|5000|110|1000|20231101|20240229|550.00|50.00", bill=3)


def test_a_chains_first_line_says_what_was_billed_before_it(joined_midway):
    expect(joined_midway.run(1), billed_before="420.00", shadow_amount="80.00", cause="match", is_cancelled=True)
    expect(joined_midway.run(3), billed_before="500.00", shadow_amount="50.00", cause="match")


def test_another_month_is_another_chain(joined_midway):
    expect(joined_midway.run(2), billed_before="0", cause="match", is_cancelled=False)
