"""What counts as money back. Each dispute is raised between the two builds. Two days' standing should be 20.00."""

from decimal import Decimal

from rules.flows import levy
from rules.harness import expect, given, given_a_party, given_a_supplier, given_a_unit
from rules.scenario import MON, THU, TUE, WED
from shadowsettle.disputes.record import raise_dispute, record_event
from shadowsettle.errors import UsageError
from shadowsettle.warehouse.database.connection import connect


def raise_on(s, settings, charge="standing", bill=1, line=2):
    query = "select line_id from marts.invoice_variances where (invoice_number, line_number, charge) = (%s, %s, %s)"
    with connect(settings) as connection:
        (line_id,) = connection.execute(query, [s.invoice(bill), line, charge]).fetchone()
    return raise_dispute(settings, s.mprn, line_ids=[line_id])


def dispute(s, charge="standing", bill=1, line=2, then=None):
    def act(settings):
        dispute_id = raise_on(s, settings, charge, bill, line)
        if then:
            record_event(settings, s.mprn, dispute_id, then)

    s.once_built(act)


def outcome(s, first=False):
    return s.only("disputes", first, raised_by=s.mprn)


def recoveries(s):
    rows = sorted(s.rows("disputes", raised_by=s.mprn), key=lambda row: row["dispute_id"])
    return [row["recovered_amount"] for row in rows]


def billed(s, amount="30.00"):
    s.site(mic_kva=100)
    s.rate("standing", "10", "day")
    s.bill(s.record(standing=amount))


def disputed(s, amount="30.00"):
    billed(s, amount)
    dispute(s, then="sent")
    s.later()


def cancellation(s, amount="-30.00", bill=1):
    return s.record(standing=amount, kind="2S", cancels=(bill, 2))


@given
def put_right(s):
    disputed(s)
    s.bill(cancellation(s), s.record(standing="20.00", kind="3S"), s.record(WED, THU, standing="20.00"), bill=2)


def test_a_line_brings_its_vat_and_is_recovered_by_its_rebill(put_right):
    expect(outcome(put_right, first=True), item_count=2, disputed_amount="11.00", recovered_amount="0", status="sent")
    expect(outcome(put_right), disputed_amount="11.00", recovered_amount="11.00", status="recovered")


@given
def half_put_right(s):
    disputed(s)
    rebills = s.record(MON, MON, standing="10.00", kind="3S"), s.record(TUE, TUE, standing="16.00", kind="3S")
    s.bill(cancellation(s), *rebills, bill=2)


def test_recovery_is_the_cancellation_less_all_its_rebills(half_put_right):
    expect(outcome(half_put_right), recovered_amount="4.40", outstanding_amount="6.60", status="sent")


@given
def not_rebilled(s):
    disputed(s)
    s.bill(cancellation(s), bill=2)


def test_a_cancellation_alone_counts_for_no_more_than_was_disputed(not_rebilled):
    expect(outcome(not_rebilled), recovered_amount="11.00")


@given
def only_adjusted(s):
    disputed(s)
    s.bill(s.record(standing="-10.00", kind="2D"), bill=2)


def test_an_adjustment_for_the_same_days_recovers_the_line_and_its_vat(only_adjusted):
    expect(outcome(only_adjusted), recovered_amount="11.00", status="recovered")
    items = only_adjusted.rows("dispute_items", account=only_adjusted.mprn)
    assert {item["charge"]: item["recovered_amount"] for item in items} == {"standing": 10, "vat": 1}


@given
def adjusted_for_other_days(s):
    disputed(s)
    s.bill(s.record(MON, MON, standing="-10.00", kind="2D"), bill=2)


def test_an_adjustment_for_other_days_is_not_assumed_to_be_the_credit(adjusted_for_other_days):
    expect(outcome(adjusted_for_other_days), recovered_amount="0", status="sent")


@given
def adjusted_away_and_rebilled(s):
    disputed(s)
    s.bill(s.record(standing="-30.00", kind="2S"), s.record(standing="20.00", kind="3S"), bill=2)


def test_a_credit_that_names_no_item_is_recovered_less_its_rebill(adjusted_away_and_rebilled):
    expect(outcome(adjusted_away_and_rebilled), recovered_amount="11.00", status="recovered")  # 33 - 22


@given
def rebilled_wrong_and_adjusted(s):
    disputed(s)
    s.bill(cancellation(s), s.record(standing="26.00", kind="3S"), bill=2)
    s.bill(s.record(standing="-5.00", kind="2D"), bill=3)


def test_a_credit_on_the_rebill_adds_to_what_the_rebill_recovered(rebilled_wrong_and_adjusted):
    expect(outcome(rebilled_wrong_and_adjusted), recovered_amount="9.90")  # (30 - 26 + 5) x 1.1


@given
def cancelled_twice(s):
    billed(s)
    s.bill(cancellation(s, "-20.00"), s.record(standing="20.00", kind="3S"), bill=2)
    dispute(s, bill=2)
    s.later()
    s.bill(cancellation(s, "-4.00"), bill=3)


def test_a_second_cancellation_is_recovered_once(cancelled_twice):
    expect(outcome(cancelled_twice), disputed_amount="11.00", recovered_amount="4.40")


@given
def one_adjustment_for_two(s):
    billed(s)
    s.bill(s.record(standing="30.00"), bill=2)
    dispute(s)
    dispute(s, bill=2)
    s.later()
    s.bill(s.record(standing="-15.00", kind="2D"), bill=3)


def test_one_adjustment_is_shared_between_disputes_as_between_findings(one_adjustment_for_two):
    assert recoveries(one_adjustment_for_two) == [11, Decimal("5.50")]  # 16.50, the older first


@given
def credited_already(s):
    billed(s)
    s.bill(s.record(standing="-10.00", kind="2D"), bill=2)

    def act(settings):
        try:
            raise_on(s, settings)
        except UsageError as error:
            s.refusal = str(error)

    s.once_built(act)


def test_a_line_that_has_been_repaid_cannot_be_disputed(credited_already):
    assert credited_already.refusal.endswith("has been credited in full.")


@given
def reissued_lower(s):
    disputed(s)
    s.bill(s.record(WED, THU, standing="20.00"), s.record(standing="23.00"), issued="20231220090000")


def test_a_reissued_line_is_found_under_its_new_number(reissued_lower):
    expect(outcome(reissued_lower), recovered_amount="7.70")
    item = reissued_lower.only("dispute_items", account=reissued_lower.mprn, charge="standing")
    expect(item, line_number=2, invoiced_amount="30.00", line_id=reissued_lower.line("standing", line=3)["line_id"])


@given
def our_mistake(s):
    disputed(s)
    s.rate("standing", "15", "day")


def test_correcting_our_data_recovers_nothing_and_leaves_the_figures(our_mistake):
    expect(our_mistake.line("standing"), cause="match")
    expect(outcome(our_mistake), disputed_amount="11.00", recovered_amount="0", status="sent")
    item = our_mistake.only("dispute_items", account=our_mistake.mprn, charge="standing")
    assert "overcharged by €11.00" in item["working"]


@given
def undercharged(s):
    disputed(s, "15.00")
    s.bill(cancellation(s, "-15.00"), s.record(standing="20.00", kind="3S"), bill=2)


def test_an_undercharge_is_put_right_by_a_higher_bill(undercharged):
    expect(outcome(undercharged), disputed_amount="-5.50", recovered_amount="-5.50", status="recovered")


@given
def wrong_and_repeated(s):
    billed(s)
    s.bill(s.record(standing="30.00"), bill=2)
    dispute(s)
    dispute(s, bill=2)
    s.later()
    s.bill(cancellation(s, bill=2), bill=3)


def test_one_credit_is_not_counted_for_two_lines(wrong_and_repeated):
    assert recoveries(wrong_and_repeated) == [0, 33]


@given
def raised_again(s):
    billed(s)
    dispute(s, then="refused")
    dispute(s)
    s.later()
    s.bill(cancellation(s), bill=2)


def test_a_credit_goes_to_the_later_of_two_disputes(raised_again):
    assert recoveries(raised_again) == [0, 11]


def wrong_levy(s):
    s.cfd(levy("II", 100, "530.00", "530.00"))  # 100 x 5 is 500
    dispute(s, "interim_levy", line=3)
    s.later()


@given_a_party
def rerun_right(s):
    wrong_levy(s)
    s.cfd(levy("SF", 110, "580.00", "50.00"), bill=2)
    s.cfd(levy("R1", 120, "600.00", "20.00"), bill=3)


def test_a_rerun_that_corrects_the_chain_recovers_though_it_bills_more(rerun_right):
    expect(outcome(rerun_right), disputed_amount="30.00", recovered_amount="30.00", status="recovered")


@given_a_party
def rerun_still_wrong(s):
    wrong_levy(s)
    s.cfd(levy("SF", 90, "480.00", "-50.00"), bill=2)


def test_a_rerun_that_only_lowers_the_volume_recovers_nothing(rerun_still_wrong):
    expect(outcome(rerun_still_wrong), recovered_amount="0", status="open")


@given_a_unit
def resettled(s):
    s.register()
    s.site()
    s.intervals(MON, 2000)  # 1 MWh a half-hour, at 100
    s.billed("125.00", periods=(1, 2))
    keys = [f"{s.unit}|initial|ENCEX|{MON}|{period}" for period in (1, 2)]
    s.once_built(lambda settings: raise_dispute(settings, s.mprn, half_hours=keys))
    s.later()
    s.billed("90.00", statement="revision_1")
    s.billed("120.00", statement="revision_1", periods=(2,))


def test_a_later_statement_recovers_each_half_hour_up_to_its_variance(resettled):
    expect(outcome(resettled), scheme="SEM", disputed_amount="50.00", recovered_amount="30.00")  # 25 + 5


@given_a_supplier
def entered_anew(s):
    s.register()
    s.meter_point(mic_kva=12, duos_tariff="DG1")
    s.enter("ROI_PSO", "2024-11-01", "2024-11-30", invoiced_net="50.00")

    def act(settings):
        with connect(settings) as connection:
            query = "select invoice_id from marts.invoices where invoice_number = %s"
            raise_dispute(settings, s.mprn, invoice_ids=connection.execute(query, [s.invoice()]).fetchone())

    s.once_built(act)
    s.later()
    s.enter("ROI_PSO", "2024-11-01", "2024-11-30", invoiced_net="42.00")


def test_a_lower_total_for_an_entered_invoice_is_recovered(entered_anew):
    expect(outcome(entered_anew), disputed_amount=50 - Decimal("3.23"), recovered_amount="8.00")
