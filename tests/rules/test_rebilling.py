"""Cancellations, adjustments, days billed twice, and invoices sent again. Standing is 10.00 a day throughout."""

from rules.harness import expect, given
from rules.scenario import MON, THU, TUE, WED


def standing_site(s):
    s.site(mic_kva=100)
    s.rate("standing", "10", "day")


@given
def rebilled(s):
    standing_site(s)
    s.bill(s.record(standing="30.00"))
    s.later()
    s.bill(s.record(standing="-30.00", kind="2S", cancels=(1, 2)), s.record(standing="20.00", kind="3S"), bill=2)


def test_cancellation_closes_the_line_that_it_names(rebilled):
    expect(rebilled.line("standing", first=True), variance="10.00", is_cancelled=False)
    expect(rebilled.line("standing"), variance="10.00", is_cancelled=True)
    expect(rebilled.line("standing", bill=2), state="cancellation", shadow_amount="-30.00", cause="match")
    expect(rebilled.totals(), open_variance="0")


def test_rebill_of_a_cancelled_line_is_no_duplicate(rebilled):
    expect(rebilled.line("standing", bill=2, line=3), shadow_amount="20.00", cause="match")


def test_vat_taxes_a_cancelled_line_as_invoiced(rebilled):
    expect(rebilled.line("vat"), shadow_amount="3.00", is_cancelled=True)


@given
def short_credit(s):
    standing_site(s)
    s.bill(s.record(standing="30.00"))
    s.bill(s.record(standing="-20.00", kind="2C", cancels=(1, 2)), bill=2)


def test_credit_for_less_than_was_billed_is_an_overcharge(short_credit):
    expect(short_credit.line("standing", bill=2), variance="10.00", cause="cancellation")
    expect(short_credit.totals(bill=2), open_variance="11.00")


@given
def credit_first(s):
    standing_site(s)
    s.bill(s.record(standing="-20.00", kind="2S", cancels=(1, 2)), bill=2)
    s.later()
    s.bill(s.record(standing="20.00"))


def test_cancellation_is_unchecked_until_its_line_arrives(credit_first):
    before = credit_first.line("standing", bill=2, first=True)
    expect(before, determinant_status="missing", cause="missing_data", variance=None)
    expect(credit_first.line("standing", bill=2), cause="match")


@given
def adjusted(s):
    standing_site(s)
    s.bill(s.record(standing="-7.00", kind="2D"))


def test_credit_that_names_no_item_is_passed_through(adjusted):
    expect(adjusted.line("standing"), state="adjustment", shadow_amount="-7.00", cause="passed_through")
    expect(adjusted.totals(), passed_through_amount="7.70", open_variance="0")


@given
def twice(s):
    standing_site(s)
    s.bill(s.record(standing="20.00"), bill=2)
    s.later()
    s.bill(s.record(standing="20.00"))


def test_duplicate_is_the_later_by_invoice_date_not_by_arrival(twice):
    expect(twice.line("standing", bill=2, first=True), cause="match")
    expect(twice.line("standing"), cause="match")
    expect(twice.line("standing", bill=2), cause="duplicate", shadow_amount="0", variance="20.00")
    expect(twice.line("vat", bill=2), cause="duplicate", variance="2.00")
    assert twice.checks(bill=2) == []


@given
def twice_then_credited(s):
    standing_site(s)
    s.bill(s.record(standing="20.00"), s.record(standing="20.00"))
    s.later()
    s.bill(s.record(standing="-20.00", kind="2S", cancels=(1, 2)), bill=2)


def test_cancelling_the_first_of_two_clears_the_duplicate(twice_then_credited):
    expect(twice_then_credited.line("standing", line=3, first=True), cause="duplicate")
    expect(twice_then_credited.line("standing", line=3), cause="match")


@given
def overlapping(s):
    standing_site(s)
    s.rate("capacity", "0.10", "kVA-day")
    s.bill(s.record(TUE, TUE, standing="10.00", capacity="10.00", mic=100))
    s.later()
    s.bill(s.record(MON, THU, standing="40.00", capacity="40.00", mic=100), bill=2)


def test_repeated_days_add_nothing(overlapping):
    expect(overlapping.line("standing", bill=2), shadow_quantity="3", variance="10.00", cause="overlap")
    expect(overlapping.line("vat", bill=2), variance="2.00", cause="quantity")
    assert overlapping.checks(bill=2) == ["overlapping_period"]


def test_repeated_days_still_count_when_the_mic_is_averaged(overlapping):
    expect(overlapping.line("capacity", bill=2), shadow_quantity="75", shadow_amount="30.00")  # 3 x 100 / 4


@given
def reissued(s):
    standing_site(s)
    s.bill(s.record(standing="30.00"), s.record(WED, THU, standing="20.00"), issued="20231201090000")
    s.bill(s.record(WED, THU, standing="20.00"), bill=2)
    s.later()
    s.bill(s.record(standing="20.00"), issued="20231201170000")
    s.bill(s.record(standing="99.00"), issued="20231201080000")


def test_invoice_sent_again_replaces_the_earlier_by_its_own_stamp(reissued):
    expect(reissued.totals(), invoiced_net="20.00", open_variance="0")
    assert reissued.rows("invoice_variances", invoice_number=reissued.invoice(), line_number=3) == []


def test_line_dropped_from_a_reissue_no_longer_makes_a_duplicate(reissued):
    expect(reissued.line("standing", bill=2, first=True), cause="duplicate")
    expect(reissued.line("standing", bill=2), cause="match")
