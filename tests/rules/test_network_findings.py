"""The findings on backing sheets, and the positions that they leave. Irish VAT is 10%, and the North's is 20%."""

from collections import Counter
from decimal import Decimal

from rules.harness import expect, given, given_a_customer, given_a_supplier
from rules.scenario import LONG_AGO, MON, THU, TUE, WED, element, nov


def found(s, bill=1, first=False):
    """The (kind, certainty, net, VAT) of each finding on the bill, but for those on adjustments."""
    rows = [row for row in s.rows("findings", first, invoice_number=s.invoice(bill)) if row["kind"] != "adjustment"]
    return sorted((row["kind"], row["certainty"], cents(row["net_amount"]), cents(row["vat_amount"])) for row in rows)


def position(s, bill=1, first=False):
    """The stated, confirmed, finding and unconfirmed amounts."""
    row = s.only("invoice_positions", first, invoice_number=s.invoice(bill))
    return tuple(cents(row[f"{part}_amount"]) for part in ("stated", "confirmed", "finding", "unconfirmed"))


def reasons(s, bill=1):
    return {
        row["reason"]: cents(row["amount"]) for row in s.rows("unconfirmed_amounts", invoice_number=s.invoice(bill))
    }


def cents(amount):
    return None if amount is None else f"{amount:.2f}"


def standing_site(s, **columns):
    """Its two days cost 20.00."""
    s.site(**columns)
    s.rate("standing", "10", "day")


def with_net(record, net, gross):
    return [*record[:-2], Decimal(net), Decimal(gross)]


def days(s, first, last, **fields):
    return s.record(str(nov(first)), str(nov(last)), **fields)


def sound_records(s, bill=1, count=3):
    """Right records for later days, since a sheet is refused if most of its records do not add up."""
    return [days(s, day, day, standing="10.00") for day in range(10 + 5 * bill, 10 + 5 * bill + count)]


def dials(reading, consumption=None, after=0, multiplier=1):
    stated = {"ReadingValue": reading, "MeterMultiplier": multiplier, "Consumption": consumption}
    previous = None if consumption is None else nov(after)
    usual = {"RegisterTypeCode": "01", "TimeslotCode": "24H", "UOM_Code": "KWH"}
    return element("RegisterLevelInfo", **usual, **stated, PreviousReadDate=previous)


# Charges and VAT


@given
def charges(s):
    standing_site(s)
    s.bill(days(s, 1, 2, standing="20.01"), bill=1)
    s.bill(days(s, 3, 4, standing="25.00"), bill=2)
    s.bill(days(s, 5, 6, standing="20.00", vat="4.60"), bill=3)
    s.bill(days(s, 7, 8, standing="25.00", vat="2.00"), bill=4)
    s.bill(days(s, 9, 10, standing="15.00"), bill=5)


def test_rounding_within_the_tolerance_is_confirmed(charges):
    assert found(charges, 1) == []
    assert position(charges, 1) == ("22.01", "22.01", "0.00", "0.00")


def test_a_wrong_charge_carries_its_vat_and_the_vat_line_gives_no_second_finding(charges):
    assert found(charges, 2) == [("charge", "exact", "5.00", "0.50")]
    assert position(charges, 2) == ("27.50", "22.00", "5.50", "0.00")
    finding = charges.only("findings", invoice_number=charges.invoice(2))
    expect(finding, billed_amount="25.00", our_amount="20.00", open_amount="5.50", month_start=nov(1), cause="rate")


def test_vat_at_a_wrong_rate_is_a_finding_of_its_own(charges):
    assert found(charges, 3) == [("charge", "exact", "0.00", "2.60")]  # 4.60 - 10% of 20.00


def test_an_overcharge_that_was_not_taxed_leaves_a_vat_undercharge(charges):
    assert found(charges, 4) == [("charge", "exact", "0.00", "-0.50"), ("charge", "exact", "5.00", "0.50")]
    assert position(charges, 4) == ("27.00", "22.00", "5.00", "0.00")


def test_an_undercharge_is_negative(charges):
    assert position(charges, 5) == ("16.50", "22.00", "-5.50", "0.00")
    expect(charges.only("invoice_positions", invoice_number=charges.invoice(5)), undercharged_amount="5.50")


@given
def repeats(s):
    standing_site(s, mic_kva=10)
    s.rate("capacity", "0.50", "kVA-day")
    s.bill(s.record(standing="20.00"), s.record(standing="20.00"), s.record(standing="20.00"))
    s.bill(s.record(TUE, WED, standing="20.00"), bill=2)
    s.bill(s.record(capacity="10.00", mic=10), bill=3)


def test_each_duplicate_is_one_finding_with_its_vat(repeats):
    assert found(repeats) == [("charge", "exact", "20.00", "2.00")] * 2
    assert position(repeats) == ("66.00", "22.00", "44.00", "0.00")


def test_an_overlap_is_found_for_its_repeated_day(repeats):
    assert found(repeats, 2) == [("charge", "exact", "10.00", "1.00")]


def test_vat_on_a_new_charge_for_days_billed_before_is_no_finding(repeats):
    assert position(repeats, 3) == ("11.00", "11.00", "0.00", "0.00")  # 2 days x 10 kVA x 0.50


@given
def lacking_rates(s):
    standing_site(s, valid_from="2022-01-01", mic_kva=10)
    s.rate("standing", "10", "day", valid_from="2022-01-01", valid_to="2022-12-31")
    s.bill(s.record(standing="25.00", capacity="7.00", mic=10))
    s.bill(s.record("2022-03-01", "2022-03-02", standing="25.00"), bill=2, issued="20220401090000")


def test_a_line_without_a_rate_is_unconfirmed_with_its_vat(lacking_rates):
    assert position(lacking_rates) == ("35.20", "22.00", "5.50", "7.70")
    assert reasons(lacking_rates) == {"unknown_charge": "7.70"}


def test_without_a_vat_rate_a_finding_has_no_vat_and_all_the_vat_is_unconfirmed(lacking_rates):
    assert found(lacking_rates, 2) == [("charge", "exact", "5.00", None)]
    assert position(lacking_rates, 2) == ("27.50", "20.00", "5.00", "2.50")
    assert reasons(lacking_rates, 2) == {"missing_rate": "2.50"}


# Cancellations and adjustments


@given
def cancelled(s):
    standing_site(s)
    s.bill(s.record(standing="25.00"), s.record(WED, THU, standing="25.00"))
    s.later()
    s.bill(s.record(standing="-25.00", kind="2S", cancels=(1, 2)), bill=2)
    s.bill(s.record(WED, THU, standing="-21.00", kind="2S", cancels=(1, 3)), bill=3)
    s.bill(days(s, 1, 2, standing="-8.00", kind="2S", cancels=(9, 2)), bill=4)
    s.bill(days(s, 3, 4, standing="30.00", kind="2D"), bill=5)


def test_a_cancelled_line_gives_no_finding_and_is_confirmed_with_its_cancellation(cancelled):
    assert position(cancelled, first=True) == ("55.00", "44.00", "11.00", "0.00")
    assert found(cancelled) == []
    assert position(cancelled) == ("55.00", "55.00", "0.00", "0.00")
    assert position(cancelled, 2) == ("-27.50", "-27.50", "0.00", "0.00")


def test_a_short_cancellation_is_a_finding_for_what_it_leaves(cancelled):
    assert found(cancelled, 3) == [("charge", "exact", "4.00", "0.40")]
    assert position(cancelled, 3) == ("-23.10", "-27.50", "4.40", "0.00")


def test_adjustments_and_cancellations_of_lines_that_we_lack_are_unconfirmed(cancelled):
    assert (found(cancelled, 4), reasons(cancelled, 4)) == ([], {"unmatched_cancellation": "-8.80"})
    assert (found(cancelled, 5), reasons(cancelled, 5)) == ([], {"adjustment": "33.00"})


@given
def partly_cancelled(s):
    standing_site(s, mic_kva=10)
    s.rate("capacity", "0.50", "kVA-day")
    s.bill(s.record(standing="20.00", capacity="10.00", mic=10))
    s.later()
    s.bill(s.record(standing="-20.00", kind="2S", cancels=(1, 2)), bill=2)


def test_vat_on_the_charges_that_a_cancellation_leaves_is_no_finding(partly_cancelled):
    assert position(partly_cancelled, 2) == ("-22.00", "-22.00", "0.00", "0.00")


# Money outside the lines


@given
def inflated(s):
    standing_site(s)
    s.bill(
        with_net(s.record(standing="20.00"), "520.00", "572.00"),
        with_net(s.record(WED, THU, standing="20.00"), "120.00", "132.00"),
        *sound_records(s),
    )
    s.bill(with_net(days(s, 1, 2, standing="20.00"), "70.00", "72.00"), *sound_records(s, 2), bill=2)
    s.later()
    reversal = with_net(s.record(standing="-20.00", kind="2S", cancels=(1, 2)), "-520.00", "-572.00")
    s.bill(reversal, *sound_records(s, 3), bill=3)
    s.bill(s.record(WED, THU, standing="-20.00", kind="2S", cancels=(1, 3)), bill=4)


def test_a_net_above_its_charges_is_a_finding_that_explains_its_vat(inflated):
    expected = [("record_total", "exact", "100.00", "10.00"), ("record_total", "exact", "500.00", "50.00")]
    assert found(inflated, first=True) == expected
    assert position(inflated, first=True) == ("737.00", "77.00", "660.00", "0.00")  # 22 + 22 + 3 x 11 are right


def test_a_net_above_its_charges_is_found_though_the_vat_is_right(inflated):
    assert found(inflated, 2) == [("charge", "exact", "0.00", "-5.00"), ("record_total", "exact", "50.00", "5.00")]


def test_a_cancellation_that_reverses_a_wrong_net_leaves_no_finding(inflated):
    assert found(inflated) == found(inflated, 3) == []
    assert position(inflated, 3) == ("-539.00", "-539.00", "0.00", "0.00")  # -572 + 3 x 11


def test_a_cancellation_of_the_charges_alone_answers_for_the_rest_of_the_net(inflated):
    assert found(inflated, 4) == [("record_total", "exact", "100.00", "10.00")]
    assert position(inflated, 4) == ("-22.00", "-132.00", "110.00", "0.00")


@given
def no_charges(s):
    standing_site(s)
    bare = with_net(s.record(), "40.00", "44.00")
    s.bill(bare, bare, *sound_records(s))


def test_a_net_with_no_charge_at_all_is_a_finding(no_charges):
    assert found(no_charges) == [("record_total", "exact", "40.00", "4.00")] * 2


# Tariffs


def two_tariffs(s):
    """Ours costs 10 a day, and the other 16."""
    s.rate("standing", "10", "day")
    s.rate("standing", "16", "day", tariff=s.other_tariff)


@given
def wrong_tariff(s):
    s.period_site()
    s.rate("energy", "0.15", "kWh", tariff=s.other_tariff)
    s.read(7, dials(1100, 100, after=5))
    s.bill(s.record(energy={"24H": (120, "18.00")}, tariff=s.other_tariff))
    s.rate("standing", "16", "day", tariff=s.other_tariff)
    s.bill(s.record(WED, THU, standing="32.00", tariff=s.other_tariff), bill=2)


def test_a_wrong_tariff_and_a_wrong_quantity_share_the_overcharge(wrong_tariff):
    assert found(wrong_tariff) == [
        ("charge", "exact", "3.00", "0.30"),  # 20 kWh x 0.15
        ("tariff", "exact", "5.00", "0.50"),  # 100 kWh x 0.05
    ]
    assert position(wrong_tariff) == ("19.80", "11.00", "8.80", "0.00")


def test_a_wrong_tariff_that_we_cannot_price_at_ours_is_unconfirmed(wrong_tariff):
    assert (found(wrong_tariff, 2), reasons(wrong_tariff, 2)) == ([], {"wrong_tariff": "35.20"})


@given
def changing_tariff(s):
    two_tariffs(s)
    s.meter_point(valid_to=nov(3))
    s.meter_point(valid_from=nov(4), valid_to=nov(13), duos_tariff=s.other_tariff)
    s.meter_point(valid_from=nov(14))
    s.bill(days(s, 1, 10, standing="160.00", tariff=s.other_tariff))
    s.bill(days(s, 11, 20, standing="160.00", tariff=s.other_tariff), bill=2)


def test_a_tariff_is_wrong_only_on_the_days_on_which_ours_is_another(changing_tariff):
    assert found(changing_tariff) == [("tariff", "exact", "18.00", "1.80")]  # the first 3 days x 6
    assert found(changing_tariff, 2) == [("tariff", "exact", "42.00", "4.20")]  # the last 7 days x 6
    assert changing_tariff.line("standing")["tariff_variance"] is None


@given
def guessed_tariff(s):
    s.period_site()
    s.rate("energy", "0.15", "kWh", tariff=s.other_tariff)
    s.read(10, dials(2000, 1000))
    s.bill(days(s, 1, 5, energy={"24H": (300, "45.00")}, tariff=s.other_tariff))


def test_a_wrong_tariff_on_a_guess_at_how_a_read_divides_is_a_query_on_no_more_than_was_billed(guessed_tariff):
    assert found(guessed_tariff) == [("tariff", "query", "15.00", "1.50")]  # 300 kWh x 0.05, and not the even 500
    assert reasons(guessed_tariff) == {"missing_data": "49.50"}


@given
def tariff_with_a_gap(s):
    """Each day has 47 half-hours at 400 kW, or 9,400 kWh. The missing one adds at most 400 kWh."""
    s.site()
    s.rate("energy", "0.10", "kWh")
    s.rate("energy", "0.15", "kWh", tariff=s.other_tariff)
    for bill, (day, kwh, amount) in enumerate([(MON, 9600, "1440.00"), (TUE, 12_000, "1800.00")], 1):
        s.intervals(day, 400, at={20: None})
        s.bill(s.record(day, day, energy={"24H": (kwh, amount)}, tariff=s.other_tariff), bill=bill)


def test_a_gap_leaves_a_wrong_tariff_as_a_query_on_the_energy_that_we_have(tariff_with_a_gap):
    assert found(tariff_with_a_gap) == [("tariff", "query", "470.00", "47.00")]  # 9,400 kWh x 0.05
    assert position(tariff_with_a_gap) == ("1584.00", "0.00", "0.00", "1584.00")


def test_a_tariff_query_shares_no_euro_with_an_overcharge_beyond_the_bounds(tariff_with_a_gap):
    assert found(tariff_with_a_gap, 2) == [
        ("charge", "at_least", "330.00", "33.00"),  # (12,000 - 9,800) kWh x 0.15
        ("tariff", "query", "470.00", "47.00"),
    ]
    assert position(tariff_with_a_gap, 2) == ("1980.00", "0.00", "363.00", "1617.00")


@given_a_customer
def told_late(s):
    s.register()
    two_tariffs(s)
    s.meter_point()
    s.bill(days(s, 1, 10, standing="160.00", tariff=s.other_tariff), recipient=s.recipient)
    s.later()
    s.notice("301", 10, DUOS_Group=s.other_tariff)


def test_a_wrong_tariff_is_a_query_only_on_the_days_for_which_the_operator_states_it(told_late):
    assert found(told_late, first=True) == [("tariff", "exact", "60.00", "6.00")]
    assert found(told_late) == [("tariff", "exact", "54.00", "5.40"), ("tariff", "query", "6.00", "0.60")]  # 9 + 1 days
    assert position(told_late) == ("176.00", "0.00", "59.40", "116.60")


def test_the_exact_part_of_a_split_tariff_finding_keeps_the_id(told_late):
    where = {"invoice_number": told_late.invoice()}
    exact, query = (told_late.only("findings", certainty=each, **where)["finding_id"] for each in ("exact", "query"))
    assert told_late.only("findings", first=True, **where)["finding_id"] == exact != query


@given_a_customer
def told_otherwise(s):
    s.register()
    two_tariffs(s)
    s.meter_point()
    s.bill(s.record(standing="32.00", tariff=s.other_tariff), recipient=s.recipient)
    s.later()
    s.notice("301", 1, DUOS_Group=s.other_tariff)


def test_a_wrong_tariff_becomes_a_query_when_the_operator_states_it(told_otherwise):
    assert found(told_otherwise, first=True) == [("tariff", "exact", "12.00", "1.20")]
    assert found(told_otherwise) == [("tariff", "query", "12.00", "1.20")]
    assert position(told_otherwise) == ("35.20", "0.00", "0.00", "35.20")


@given
def read_says_otherwise(s):
    s.period_site()
    two_tariffs(s)
    s.bill(s.record(standing="32.00", tariff=s.other_tariff))
    s.later()
    s.read(7, dials(1100, 100, after=5), DUOS_Group=s.other_tariff)


def test_a_read_that_was_refused_for_its_tariff_supports_the_bill(read_says_otherwise):
    assert found(read_says_otherwise, first=True) == [("tariff", "exact", "12.00", "1.20")]
    assert found(read_says_otherwise) == [("tariff", "query", "12.00", "1.20")]


# Accounts and days that are not ours


@given
def stranger(s):
    s.rate("standing", "10", "day")
    s.bill(s.record(standing="20.00", energy={"24H": (100, "10.00")}, vat="6.90"))
    s.later()
    s.site()


def test_all_that_is_billed_for_an_unknown_mprn_is_one_query_with_the_vat_as_billed(stranger):
    assert found(stranger, first=True) == [("not_ours", "query", "30.00", "6.90")]
    assert position(stranger, first=True) == ("36.90", "0.00", "0.00", "36.90")


def test_the_query_goes_when_the_mprn_is_added(stranger):
    assert found(stranger) == [("charge", "exact", "0.00", "3.90")]  # 6.90 - 10% of 30.00


@given
def lost(s):
    s.period_site(valid_to=nov(4))
    s.rate("standing", "10", "day")
    s.bill(days(s, 1, 10, standing="100.00", energy={"24H": (300, "30.00")}))


def test_days_that_were_not_ours_are_exact_where_the_line_is_checked_and_a_query_where_not(lost):
    assert found(lost) == [
        ("charge", "exact", "60.00", "6.00"),  # 6 days x 10
        ("not_supplied", "query", "18.00", "1.80"),  # 6 / 10 x 30.00
    ]
    assert position(lost) == ("143.00", "44.00", "66.00", "33.00")


# Reads


@given
def misread(s):
    s.period_site()
    s.read(5, dials(99_900, 300, multiplier=2), ref="A")
    s.read(10, dials(50, 300, after=5, multiplier=2), ref="B")
    s.read(15, dials(150, 5200, after=10, multiplier=2), ref="C")
    s.read(20, dials(250, 1200, after=15, multiplier=2), ref="D")
    s.bill(days(s, 6, 10, energy={"24H": (300, "30.00")}))
    s.bill(days(s, 11, 15, energy={"24H": (5200, "520.00")}), bill=2)
    s.bill(days(s, 16, 20, energy={"24H": (200, "20.00")}), bill=3)
    s.later()
    s.read(10, dials(0, 200, after=5, multiplier=2), ref="B", sent=2)


def test_dials_that_roll_over_raise_no_query(misread):
    assert found(misread, first=True) == []  # (100,050 - 99,900) x 2 = 300


def test_consumption_above_its_readings_is_a_query_and_its_line_is_unconfirmed(misread):
    assert found(misread, 2, first=True) == [("reading", "query", "500.00", "50.00")]  # (5,200 - 100 x 2) x 0.10
    assert position(misread, 2, first=True) == ("572.00", "0.00", "0.00", "572.00")


def test_a_corrected_earlier_reading_changes_the_query_on_the_next_bill(misread):
    assert found(misread, 2) == [("reading", "query", "490.00", "49.00")]  # (5,200 - 150 x 2) x 0.10


def test_a_bill_that_follows_the_readings_is_not_convicted_by_the_consumption(misread):
    assert found(misread, 3) == [("reading", "query", "-100.00", "-10.00")]  # (200 - 1,200) x 0.10
    assert position(misread, 3) == ("22.00", "0.00", "0.00", "22.00")


@given
def overstated(s):
    """Each read states 1,500 kWh, where its readings give 1,000."""
    s.period_site()
    s.rate("energy", "0.15", "kWh", tariff=s.other_tariff)
    s.read(0, dials(1000))
    for number in range(1, 5):
        s.read(4 * number, dials(1000 + 1000 * number, 1500, after=4 * number - 4))
    s.bill(days(s, 1, 4, energy={"24H": (1200, "120.00")}))
    s.bill(days(s, 5, 8, energy={"24H": (900, "90.00")}), bill=2)
    s.bill(days(s, 9, 12, energy={"24H": (1500, "225.00")}, tariff=s.other_tariff), bill=3)
    s.bill(days(s, 13, 14, energy={"24H": (500, "50.00")}), bill=4)
    s.later()
    s.bill(days(s, 15, 16, energy={"24H": (500, "50.00")}), bill=5)


def test_a_reading_query_is_only_for_the_excess_that_was_billed(overstated):
    assert found(overstated) == [("reading", "query", "-30.00", "-3.00"), ("reading", "query", "20.00", "2.00")]
    assert position(overstated) == ("132.00", "0.00", "0.00", "132.00")


def test_only_what_a_bill_falls_short_of_the_readings_is_an_exact_undercharge(overstated):
    assert found(overstated, 2) == [("charge", "exact", "-10.00", "-1.00"), ("reading", "query", "-50.00", "-5.00")]
    assert position(overstated, 2) == ("99.00", "0.00", "-11.00", "110.00")


def test_an_excess_at_a_wrong_tariff_is_counted_once(overstated):
    assert found(overstated, 3) == [
        ("reading", "query", "75.00", "7.50"),  # 500 kWh x 0.15
        ("tariff", "exact", "50.00", "5.00"),  # 1,000 kWh x 0.05
    ]


def test_bills_that_divide_the_readings_between_them_are_not_convicted(overstated):
    assert found(overstated, 4, first=True) == found(overstated, 4) == []
    assert found(overstated, 5) == [("reading", "query", "-50.00", "-5.00")]


# Other schemes


@given_a_supplier
def transmission(s):
    s.register()
    s.site()
    s.tuos_rate("FIX", "10", "day")
    s.tuos_bill(s.tuos_charge("FIX", 1, 12, "12.00"), s.tuos_charge("NTC", 1, 5, "5.00", account="Nobody's unit"))


def test_a_bill_that_states_no_vat_has_findings_without_any(transmission):
    assert found(transmission) == [("charge", "exact", "2.00", None), ("not_ours", "query", "5.00", None)]
    assert position(transmission) == ("17.00", "10.00", "2.00", "5.00")
    expect(transmission.only("invoice_positions", invoice_number=transmission.invoice()), is_vat_stated=False)


@given_a_supplier
def northern(s):
    s.register("NI")
    s.site(jurisdiction="NI")
    s.rate("STAND", "10", "day", scheme="NI_DUOS", valid_from=LONG_AGO)
    vat = s.detail("VAT", "", "", "4.00")
    s.northern_bill(s.detail("STAND", 2, "12.50", "25.00"), s.detail("TTRE", "", "", "-5.00", first=MON), vat)


def test_a_northern_vat_line_is_shared_between_a_finding_an_adjustment_and_the_rest(northern):
    assert found(northern) == [("charge", "exact", "5.00", "1.00")]
    assert position(northern) == ("24.00", "24.00", "6.00", "-6.00")


# Identity


@given
def renumbered(s):
    standing_site(s)
    s.bill(s.record(standing="25.00"))
    s.later()
    s.bill(s.record(WED, THU, standing="21.00"), s.record(standing="26.00"), issued="20231201170000")


def test_a_finding_keeps_its_id_and_first_sighting_when_its_line_moves_and_its_amount_changes(renumbered):
    where = {"invoice_number": renumbered.invoice()}
    before = renumbered.only("findings", first=True, **where)
    moved, new = (renumbered.only("findings", line_number=number, **where) for number in (3, 2))
    expect(moved, finding_id=before["finding_id"], first_seen_at=before["first_seen_at"], net_amount="6.00")
    assert new["first_seen_at"] > before["first_seen_at"]


def test_the_headline_foots_and_is_the_sum_of_the_open_findings(renumbered):
    headline = renumbered.only("headlines", currency="EUR")
    opened = [row["open_amount"] for row in renumbered.rows("findings", currency="EUR") if row["certainty"] != "query"]
    assert headline["overcharged_amount"] == sum(amount for amount in opened if amount > 0) > 0
    assert headline["undercharged_amount"] == -sum(amount for amount in opened if amount < 0)
    parts = (headline[f"{part}_amount"] for part in ("confirmed", "finding", "unconfirmed"))
    assert headline["stated_amount"] == sum(parts)


def test_every_position_has_the_findings_that_are_published_for_its_invoice(renumbered):
    published = Counter()
    for row in renumbered.rows("findings"):
        if row["invoice_id"] and row["certainty"] != "query":
            published[row["invoice_id"]] += row["amount"]
    assert published == Counter(
        {row["invoice_id"]: row["finding_amount"] for row in renumbered.rows("invoice_positions")}
    )
