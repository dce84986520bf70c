"""Loose money against findings. Two days' standing should be 20.00, so a bill of 30.00 is 11.00 too much with VAT."""

from collections import defaultdict
from decimal import Decimal

from rules.harness import expect, given, given_a_supplier
from rules.scenario import MON, THU, TUE, WED, nov, register


def billed(s, amount="30.00"):
    s.site(mic_kva=100)
    s.rate("standing", "10", "day")
    s.bill(s.record(standing=amount))


def adjustment(s, amount, first=MON, last=TUE, **fields):
    return s.record(first, last, standing=amount, kind="2D", **fields)


def cancellation(s, amount):
    return s.record(standing=amount, kind="2S", cancels=(1, 2))


def found(s, first=False):
    """Each finding's bill, certainty, amount and open amount."""
    bills = {s.invoice(bill): bill for bill in range(1, 6)}
    return sorted(
        (bills[row["invoice_number"]], row["certainty"], str(row["amount"]), str(row["open_amount"]))
        for row in s.rows("findings", first)
        if row["invoice_number"] in bills
    )


def credit(s, bill=2, first=False, **where):
    return s.only("credits", first, invoice_number=s.invoice(bill), **where)


@given
def repaid_later(s):
    billed(s)
    s.later()
    s.bill(adjustment(s, "-10.00"), bill=2)


def test_an_adjustment_closes_the_finding_and_the_position_of_an_earlier_bill(repaid_later):
    s = repaid_later
    assert found(s, first=True) == [(1, "exact", "11.00", "11.00")]
    assert found(s) == [(1, "exact", "11.00", "0.00")]
    position = s.only("invoice_positions", invoice_number=s.invoice())
    expect(position, finding_amount="11.00", credited_amount="11.00", open_amount="0", overcharged_amount="0")
    expect(credit(s), kind="adjustment", net_amount="-10.00", vat_amount="-1.00", left_amount="0")
    expect(s.only("credit_allocations", credit_id=credit(s)["credit_id"]), amount="11.00", is_matched_by_person=False)


@given
def credited_before_billed(s):
    s.bill(adjustment(s, "-25.00"), bill=1)
    s.later()
    s.site(mic_kva=100)
    s.rate("standing", "10", "day")
    s.bill(s.record(standing="30.00"), bill=2)


def test_a_credit_waits_for_its_bill_and_never_takes_a_finding_past_zero(credited_before_billed):
    s = credited_before_billed
    assert found(s, first=True) == []
    expect(credit(s, 1, first=True), left_amount="-27.50")
    assert found(s) == [(2, "exact", "11.00", "0.00")]
    expect(credit(s, 1), allocated_amount="-11.00", left_amount="-16.50")


@given
def two_findings(s):
    billed(s)
    s.bill(s.record(standing="30.00"), bill=2)
    s.bill(adjustment(s, "-15.00"), adjustment(s, "-7.00", MON, MON), bill=3)


def test_the_oldest_finding_is_served_first_and_only_for_the_very_same_days(two_findings):
    assert found(two_findings) == [(1, "exact", "11.00", "0.00"), (2, "exact", "33.00", "27.50")]  # 16.50 - 11 is 5.50
    expect(credit(two_findings, 3, line_number=3), left_amount="-7.70")


@given
def credit_taken_back(s):
    billed(s)
    s.bill(adjustment(s, "-10.00"), bill=2)
    s.later()
    s.bill(adjustment(s, "6.00"), bill=3)


def test_debits_and_credits_are_netted_first(credit_taken_back):
    assert found(credit_taken_back) == [(1, "exact", "11.00", "6.60")]
    expect(credit(credit_taken_back), netted_amount="-6.60", allocated_amount="-4.40")
    expect(credit(credit_taken_back, 3), netted_amount="6.60", left_amount="0")


@given
def collected(s):
    billed(s, "15.00")
    s.bill(adjustment(s, "8.00"), bill=2)


def test_a_debit_collects_an_undercharge_and_the_rest_is_a_query(collected):
    assert found(collected) == [(1, "exact", "-5.50", "0.00"), (2, "query", "3.30", "3.30")]
    expect(collected.only("findings", account=collected.mprn, kind="adjustment"), net_amount="3.00", vat_amount="0.30")


@given
def debited(s):
    billed(s)
    s.bill(adjustment(s, "8.00", vat="1.84"), bill=2)
    s.later()
    s.bill(adjustment(s, "-8.00", vat="-1.84"), bill=3)


def test_a_debit_is_a_query_with_its_billed_vat_until_it_is_reversed(debited):
    assert found(debited, first=True) == [(1, "exact", "11.00", "11.00"), (2, "query", "9.84", "9.84")]
    assert found(debited) == [(1, "exact", "11.00", "11.00")]


@given
def cancelled_short(s):
    billed(s)
    s.bill(cancellation(s, "-24.00"), s.record(standing="20.00", kind="3S"), bill=2)
    s.later()
    s.bill(cancellation(s, "-6.00"), bill=3)


def test_a_second_cancellation_makes_good_a_short_one(cancelled_short):
    assert found(cancelled_short, first=True) == [(2, "exact", "6.60", "6.60")]
    assert found(cancelled_short) == [(2, "exact", "6.60", "0.00")]
    expect(credit(cancelled_short, 3), kind="second_cancellation", amount="-6.60")


@given
def first_bill_late(s):
    s.site(mic_kva=100)
    s.rate("standing", "10", "day")
    s.bill(cancellation(s, "-24.00"), s.record(standing="21.00", kind="3S"), bill=2)
    s.bill(cancellation(s, "-6.00"), bill=3)
    s.later()
    s.bill(s.record(standing="30.00"))


def test_cancelling_a_bill_that_is_not_loaded_repays_nothing(first_bill_late):
    s = first_bill_late
    assert found(s, first=True) == [(2, "exact", "1.10", "1.10")]
    expect(credit(s, 3, first=True), kind="unpaired_cancellation", left_amount="-6.60")
    assert found(s) == [(2, "exact", "1.10", "1.10"), (2, "exact", "6.60", "0.00")]
    assert not s.rows("credits", invoice_number=s.invoice(2))


@given
def a_cent_short(s):
    billed(s, "30.05")
    s.bill(adjustment(s, "-10.05", vat="-1.00"), bill=2)


@given
def a_cent_over(s):
    billed(s, "15.06")
    s.bill(adjustment(s, "4.94", vat="0.50"), bill=2)


@given
def two_cents_short(s):
    billed(s)
    s.bill(adjustment(s, "-9.98"), bill=2)


def test_a_cent_of_vat_rounding_leaves_nothing_open(a_cent_short, a_cent_over, two_cents_short):
    assert found(a_cent_short) == [(1, "exact", "11.06", "0.00")]  # 10.05 + 1.01
    expect(credit(a_cent_short), allocated_amount="-11.06", rounding_amount="0.01", left_amount="0")
    assert found(a_cent_over) == [(1, "exact", "-5.43", "0.00")]  # 4.94 + 0.49
    assert found(two_cents_short) == [(1, "exact", "11.00", "0.02")]


def bill_with_net(s, record, net, bill):
    """Three right records go with it, because a file in which most nets are wrong is refused."""
    days = (str(nov(10 * bill + n)) for n in range(3))
    right = (s.record(day, day, standing="10.00") for day in days)
    s.bill([*record[:-2], Decimal(net), Decimal(net) * 11 / 10], *right, bill=bill)


@given
def net_repaid(s):
    s.site(mic_kva=100)
    s.rate("standing", "10", "day")
    bill_with_net(s, s.record(standing="20.00"), "70.00", bill=1)
    s.later()
    bill_with_net(s, s.record(kind="2D"), "-50.00", bill=2)


def test_a_credit_under_no_charge_repays_a_net_that_was_too_high(net_repaid):
    assert found(net_repaid) == [(1, "exact", "55.00", "0.00")]
    expect(credit(net_repaid), net_amount="-50.00", vat_amount="-5.00", left_amount="0")


@given
def finding_goes(s):
    billed(s)
    s.bill(adjustment(s, "-10.00"), bill=2)
    s.later()
    s.rate("standing", "15", "day")


def test_a_credit_is_freed_when_its_finding_goes(finding_goes):
    assert found(finding_goes) == []
    expect(credit(finding_goes), allocated_amount="0", left_amount="-11.00")


@given
def shared_read(s):
    s.period_site()
    s.read(20, register(200))
    s.energy_bill(1, 10)
    s.bill(s.record(str(nov(11)), str(nov(20)), energy={"24H": (150, "15.00")}), bill=2)
    s.later()
    s.bill(s.record(str(nov(1)), str(nov(10)), energy={"24H": (-30, "-3.00")}, kind="2D"), bill=3)
    s.bill(s.record(str(nov(1)), str(nov(20)), energy={"24H": (-10, "-1.00")}, kind="2D"), bill=4)


def test_a_credit_for_a_line_of_a_closed_set_or_for_all_its_days_serves_the_set(shared_read):
    assert found(shared_read) == [(2, "exact", "5.50", "1.10")]  # 250 kWh billed, 200 read and 40 credited


def northern_site(s):
    s.register("NI")
    s.site()
    s.rate("STAND", "10", "day", scheme="NI_DUOS")


@given_a_supplier
def northern_credit(s):
    northern_site(s)
    s.northern_bill(s.detail("STAND", 2, "15", "30.00"), s.detail("VAT", 30, "0.2", "6.00"))
    later = {"first": WED, "last": THU}
    s.northern_bill(
        s.detail("STAND", 2, "10", "20.00", **later),
        s.detail("CONSADJ", 1, "-10", "-10.00"),
        s.detail("VAT", 10, "0.2", "2.00", **later),
        bill=2,
    )
    s.northern_bill(s.detail("CONSADJ", 1, "-3", "-3.00"), bill=3, sender="SONI")


def test_a_northern_adjustment_takes_its_share_of_the_vat_and_keeps_to_its_scheme(northern_credit):
    assert found(northern_credit) == [(1, "exact", "12.00", "0.00")]
    expect(credit(northern_credit), vat_amount="-2.00", left_amount="0", currency="GBP")
    expect(credit(northern_credit, 3), scheme="NI_TUOS", vat_amount=None, left_amount="-3.00")


@given_a_supplier
def no_account(s):
    s.register("NI")
    s.mprn = ""
    s.northern_bill(s.detail("TTRE", 1, "9", "9.00"))
    s.northern_bill(s.detail("TTRE", 1, "-4", "-4.00"), bill=2)


@given_a_supplier
def no_account_of_another_participant(s):
    s.register("NI")
    s.mprn = ""
    s.northern_bill(s.detail("TTRE", 1, "-5", "-5.00"))


def test_lines_with_no_account_are_netted_by_participant(no_account, no_account_of_another_participant):
    assert found(no_account) == [(1, "query", "5.00", "5.00")]
    expect(credit(no_account_of_another_participant, 1), account=None, left_amount="-5.00")


@given_a_supplier
def tuos_credit(s):
    s.register()
    s.site()
    s.tuos_rate("FIX", "10", "day")
    s.tuos_bill(s.tuos_charge("FIX", 1, 15, "15.00", vat="1.50"), old=True)
    s.tuos_bill(s.tuos_charge("ADJ", 1, -4, "-4.00", vat="-0.40", tariff="ATS-D"), bill=2, old=True)


def test_a_tuos_adjustment_is_set_off_with_its_vat(tuos_credit):
    assert found(tuos_credit) == [(1, "exact", "5.50", "1.10")]


def test_allocations_add_up_to_what_findings_got_and_credits_gave(repaid_later):
    got, gave = defaultdict(Decimal), defaultdict(Decimal)
    for row in repaid_later.rows("credit_allocations"):
        got[row["finding_id"]] += row["amount"]
        gave[row["credit_id"]] -= row["amount"]
    findings, credits = repaid_later.rows("findings"), repaid_later.rows("credits")
    assert got == {row["finding_id"]: row["credited_amount"] for row in findings if row["credited_amount"]}
    assert gave == {row["credit_id"]: row["allocated_amount"] for row in credits if row["allocated_amount"]}
    assert all(abs(row["rounding_amount"]) <= Decimal("0.05") for row in credits)
