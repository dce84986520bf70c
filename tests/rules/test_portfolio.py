"""Meter points that the operator's messages keep. A run is (first day, last day, values), in days of November."""

from rules.harness import expect, given_a_customer
from rules.registrations import meter
from rules.scenario import nov, register


@given_a_customer
def changing(s):
    s.register()
    s.opening = s.read(1, register(None), kind="320", LoadProfileCode="01", DUOS_Group=s.tariff, sent=2)
    s.notice("301", 11, DUOS_Group="DG8", sent=3)
    s.change = s.notice("301", 11, DUOS_Group=s.other_tariff, MaximumImportCapacity=16, MICStartDate=nov(8), sent=4)
    s.notice("301", 15, DUOS_Group=s.other_tariff, MaximumImportCapacity="16.0", MaximumExportCapacity=4)
    s.notice("301", 5, DLF_Code="MV", sent=9)
    s.read(20, register(200, after=1), ref="new tariff", DUOS_Group=s.other_tariff, sent=5)
    s.never_ours = s.read(20, register(200, after=1), DUOS_Group="DG8", sent=6)
    s.later()
    s.registration = s.gain(1, DLF_Code="LV")


def test_everything_waits_for_the_registration(changing):
    assert changing.history(first=True) == []
    assert changing.exceptions(first=True) == ["unknown_meter_point"] * 7


def test_each_column_takes_the_latest_date_and_then_the_latest_stamp(changing):
    s = changing
    assert s.history("duos_tariff", "loss_factor_code", "mic_kva", "load_profile", "metering") == [
        (1, 4, s.tariff, "LV", 12, "1", "period"),
        (5, 7, s.tariff, "MV", 12, "1", "period"),
        (8, 10, s.tariff, "MV", 16, "1", "period"),
        (11, None, s.other_tariff, "MV", 16, "1", "period"),
    ]


def test_a_registration_gives_the_owner_and_no_name(changing):
    row = changing.only("meter_points", mprn=changing.mprn, valid_from=nov(1))
    expect(row, jurisdiction="ROI", participant=changing.participant, site_name=None, tuos_tariff=None)
    expect(row, is_supplied=True, is_energised=True, source="messages", file_name=changing.registration)


def test_each_value_names_the_message_that_gave_it(changing):
    def sources(column):
        return changing.runs("meter_point_values", "value", "file_name", column_name=column)

    assert sources("mic_kva") == [(1, 7, "12", changing.registration), (8, None, "16", changing.change)]
    assert sources("load_profile") == [(1, None, "1", changing.opening)]


def test_a_tariff_may_change_inside_a_read_but_must_be_ours_on_some_day(changing):
    assert changing.statuses() == [("new tariff", 200, "live")]
    expect(changing.only("message_exceptions", mprn=changing.mprn), file_name=changing.never_ours)
    assert changing.exceptions() == ["wrong_tariff"]


@given_a_customer
def returning(s):
    s.register()
    s.rate("standing", "1", "day")
    s.gain(1)
    s.read(1, register(None), kind="320")
    s.read(5, register(50, after=1, code="99"), kind="310", ref="closing")
    s.gain(11, sent=2)
    s.read(11, meters={"555": [register(None)]}, kind="320")
    s.notice("106D", 13)
    s.read(15, meters={"555": [register(None)]}, kind="307")
    s.loss = s.notice("105L", 21, MPBusinessReference="L1")
    s.bill(s.record(str(nov(1)), str(nov(30)), standing="30.00"), recipient=s.recipient)
    s.later()
    s.cancellation = s.notice("111L", MPBusinessReference="L1", sent=2)
    s.stray = s.notice("111", MPBusinessReference="OTHER", sent=2)


def test_a_closing_read_ends_supply_with_its_day_and_a_loss_the_day_before(returning):
    assert returning.exceptions() == ["unknown_register"]
    assert returning.history("is_energised", first=True) == [
        (1, 5, True),
        (11, 12, True),
        (13, 14, False),
        (15, 20, True),
    ]


def test_de_energised_days_are_priced_and_days_away_are_not(returning):
    expect(returning.line("standing", first=True), shadow_amount="15.00")  # 5 + 10 days
    expect(returning.line("standing"), shadow_amount="25.00")  # 5 + 20 days


def test_a_cancellation_takes_back_only_the_message_with_its_reference(returning):
    fates = [returning.fate(name) for name in (returning.loss, returning.cancellation, returning.stray)]
    assert fates == ["cancelled", "accepted", "waiting"]


def test_the_meters_that_come_with_a_gain_are_all_there_are(returning):
    assert returning.meters() == [(1, 10, returning.serial), (11, None, "555")]


@given_a_customer
def cancelled(s):
    s.register()
    s.gain(1)
    s.later()
    s.notice("111A", MPBusinessReference="B1")


def test_a_cancelled_gain_leaves_no_meter_point(cancelled):
    assert (cancelled.history(first=True), cancelled.history()) == ([(1, None)], [])


@given_a_customer
def lost_at_once(s):
    s.register()
    s.rate("standing", "1", "day")
    s.gain(6)
    s.notice("105L", 6, sent=2)
    s.bill(s.record(standing="2.00"), recipient=s.recipient)


def test_a_customer_lost_on_the_day_of_the_gain_is_known_and_costs_nothing(lost_at_once):
    expect(lost_at_once.line("standing"), shadow_amount="0.00", variance="2.00")


@given_a_customer
def handed_over(s):
    s.register()
    s.gain(1)
    s.gain(10, recipient="S95", SupplierUnitID="SU_400951")
    s.notice("105L", 10, sent=2)
    s.notice("115", 5, SupplierUnitID="SU_400901")
    s.notice("105L", 11, recipient="S95")


def test_a_move_between_our_own_participants_leaves_no_gap(handed_over):
    assert handed_over.history("supplier_unit") == [
        (1, 4, handed_over.unit),
        (5, 9, "SU_400901"),
        (10, 10, "SU_400951"),
    ]


@given_a_customer
def taken_back(s):
    s.register()
    s.gain(1)
    s.read(1, register(None), kind="320")
    exchange = meter("Removed", s.serial, register(40, after=1)), meter("New", "666", register(None))
    s.exchange = s.notice("332", 4, *exchange, NetworksReferenceNumber="X", DUOS_Group=s.other_tariff)
    s.closing = s.read(20, meters={"666": [register(160, after=4)]}, kind="310", ref="C")
    s.later()
    s.withdraw("X", "332W")
    s.read(10, register(100, after=1), kind="310", ref="C", sent=3)


def test_a_removed_meter_and_a_new_one_both_have_the_day_of_the_exchange(taken_back):
    assert taken_back.meters(first=True) == [(1, 4, taken_back.serial), (4, None, "666")]
    assert taken_back.history("duos_tariff", first=True) == [
        (1, 3, taken_back.tariff),
        (4, 20, taken_back.other_tariff),
    ]


def test_a_withdrawn_or_superseded_message_states_nothing_and_is_no_exception(taken_back):
    assert taken_back.meters() == [(1, None, taken_back.serial)]
    assert taken_back.history("duos_tariff") == [(1, 10, taken_back.tariff)]
    assert [taken_back.fate(name) for name in (taken_back.exchange, taken_back.closing)] == ["withdrawn", "superseded"]
    assert taken_back.exceptions() == []


@given_a_customer
def new_connection(s):
    s.register()
    s.acceptance = s.gain(None, "101", MeterPointStatusCode="A", sent=2)
    s.later()
    s.notice("301", 9, MaximumImportCapacity=20, sent=4)
    s.notice("332", 7, meter("New", s.serial, register(None)), sent=3)
    s.notice("106E", 8, sent=5)


def test_a_new_connection_without_a_date_takes_that_of_the_next_message(new_connection):
    assert new_connection.fate(new_connection.acceptance, first=True) == "waiting"
    assert new_connection.history("mic_kva", "is_energised") == [
        (7, 7, 12, None),
        (8, 8, 12, True),
        (9, None, 20, True),
    ]


@given_a_customer
def unknown_codes(s):
    s.register()
    s.files = [
        s.gain(1, SupplierUnitID="SU_499991"),
        s.gain(2, MeterConfigurationCode="MCC77"),
        s.gain(3, recipient="S00"),
    ]
    s.later()
    s.row("supplier_units", supplier_unit="SU_499991", participant=s.participant, jurisdiction="ROI")


def test_an_unknown_code_is_an_exception_that_says_what_to_add(unknown_codes):
    details = [unknown_codes.only("message_exceptions", True, file_name=name)["detail"] for name in unknown_codes.files]
    wanted = [("SU_499991", "supplier units"), ("MCC77", "meter_configurations"), ("S00", "recipients")]
    assert all(code in detail and table in detail for detail, (code, table) in zip(details, wanted, strict=True))
    assert unknown_codes.history(first=True) == []


def test_adding_the_supplier_unit_is_enough(unknown_codes):
    assert unknown_codes.history("supplier_unit") == [(1, None, "SU_499991")]
    assert unknown_codes.exceptions() == ["unknown_meter_configuration", "unknown_recipient"]


@given_a_customer
def typed(s):
    s.register()
    s.profiled_point(valid_from=nov(1), valid_to=nov(10), mic_kva="12.0")
    s.profiled_point(valid_from=nov(11), valid_to=nov(20), mic_kva="12.0", name="Renamed")
    s.meter(metering="period", registers="", valid_from=nov(1))
    s.gain(2)
    s.change = s.notice("301", 5, DUOS_Group=s.other_tariff)
    s.notice("332", 6, meter("Removed", s.serial, register(None)))
    s.notice("105L", 18)
    s.later()
    s.gain(25, DUOS_Group="DG7", sent=3)


def test_typed_rows_rule_and_supply_ends_with_them(typed):
    assert typed.history("duos_tariff", "source", first=True) == [
        (1, 10, typed.tariff, "typed"),
        (11, 20, typed.tariff, "typed"),
    ]
    assert typed.meters(first=True) == [(1, None, typed.serial)]


def test_what_the_typed_rows_lack_is_listed(typed):
    assert typed.differences() == [
        (5, 20, "duos_tariff", typed.tariff, typed.other_tariff),
        (18, 20, "status", "active", "inactive"),
    ]
    expect(typed.only("portfolio_differences", mprn=typed.mprn, column_name="duos_tariff"), file_name=typed.change)


def test_a_registration_after_the_typed_rows_starts_supply_again(typed):
    assert typed.history("duos_tariff", "source", "site_name")[2:] == [(25, None, "DG7", "messages", None)]


@given_a_customer
def opening_position(s):
    s.register()
    s.profiled_point(valid_from=nov(5), valid_to=nov(25), name="Mill", tuos_tariff="T5", follow_messages="true")
    s.meter(metering="period", registers="", valid_from=nov(5))
    s.notice("301", 5, DUOS_Group="DG8", MaximumImportCapacity=99)
    s.later()
    s.notice("301", 10, DUOS_Group=s.other_tariff)
    s.notice("332", 12, meter("Removed", s.serial, register(70, after=5)), meter("New", "777", register(None)))
    s.notice("301", 28, DUOS_Group="DG8")


def test_only_later_messages_change_an_opening_position_and_its_last_day_ends_supply(opening_position):
    s = opening_position
    assert s.history("duos_tariff", "mic_kva", "site_name", "tuos_tariff") == [
        (5, 9, s.tariff, None, "Mill", "T5"),
        (10, 25, s.other_tariff, None, "Mill", "T5"),
    ]
    assert s.differences() == []


def test_a_removal_ends_a_typed_meter_where_messages_keep_the_meter_point(opening_position):
    assert opening_position.meters() == [(5, 12, opening_position.serial), (12, None, "777")]


@given_a_customer
def made_smart(s):
    s.register()
    s.gain(1, MeterConfigurationCode="MCC16")
    s.notice("332", 3, meter("Removed", "111", register(20, after=0)), meter("New", s.serial, register(None)))
    s.notice("331", 10, meter("Retained", s.serial, "70", "74", "52"))
    s.notice("331", 15, meter("Retained", s.serial))


def test_a_meter_first_seen_at_its_removal_was_there_from_the_start_and_a_change_of_kind_ends_a_row(made_smart):
    assert made_smart.meters("metering", "registers") == [
        (1, 3, "111", "period", None),
        (3, 9, made_smart.serial, "period", None),
        (10, None, made_smart.serial, "interval", "50 52"),
    ]
    assert made_smart.history("metering") == [(1, 9, "period"), (10, None, "interval")]
    assert made_smart.exceptions() == []


@given_a_customer
def not_used(s):
    s.file_name = s.notice("700", 1)


def test_a_type_that_we_do_not_use_is_listed_and_counted(not_used):
    row = not_used.only("messages", file_name=not_used.file_name)
    expect(row, status="unused", message_type="700", mprn=None, content={})
    expect(not_used.only("unused_messages", message_type="700"), message_count=1)


@given_a_customer
def faulty_twice(s):
    s.register()
    s.gain(1)
    s.read(1, register(None), kind="320")
    for sent in (2, 3):
        s.read(9, meters={"999": [register(500, after=1)]}, kind="310", ref="C", sent=sent)


def test_a_faulty_read_does_not_become_live_by_being_sent_again(faulty_twice):
    assert faulty_twice.exceptions() == ["unknown_meter"] * 2
    assert faulty_twice.statuses() == []


@given_a_customer
def exchanged_on_arrival(s):
    s.register()
    s.gain(3)
    s.read(3, register(None), kind="320", sent=2)
    s.notice("331", 3, meter("Removed", s.serial), meter("New", "888", "70"), sent=3)


def test_a_meter_may_be_removed_on_the_day_of_its_opening_read(exchanged_on_arrival):
    s = exchanged_on_arrival
    assert s.meters("metering") == [(3, 3, s.serial, "period"), (3, None, "888", "interval")]
    assert s.exceptions() == []


@given_a_customer
def upgraded(s):
    s.register()
    s.rate("energy", "0.10", "kWh")
    s.gain(1)
    s.notice("332", 6, meter("Removed", s.serial, register(60, after=0)), sent=2)
    s.notice("331", 6, meter("New", "888", "70"), sent=3)
    s.message(str(nov(6)), s.channel(str(nov(6)), 1, register="70"), serial="888")
    old, new = {"24H": (60, "6.00")}, {"01P": (2, "0.20")}
    records = s.record(str(nov(1)), str(nov(6)), energy=old), s.record(str(nov(6)), str(nov(6)), energy=new)
    s.bill(*records, recipient=s.recipient)


def test_a_day_that_a_period_and_an_interval_meter_share_gives_no_false_variance(upgraded):
    expect(upgraded.line("energy", "24H"), cause="missing_data", variance=None)
    expect(upgraded.line("energy", "01P", line=3), shadow_quantity="2", cause="match")  # 1 kW x 2 h


@given_a_customer
def stale_extract(s):
    s.register()
    s.notice("105L", 2)
    s.profiled_point(valid_from=nov(5))


def test_a_loss_from_before_the_typed_rows_is_listed(stale_extract):
    assert stale_extract.differences() == [(5, None, "status", "active", "inactive")]


@given_a_customer
def extract_then_return(s):
    s.register()
    s.notice("106D", 2)
    s.profiled_point(valid_from=nov(5), valid_to=nov(9), name="Mill", tuos_tariff="T5", follow_messages="true")
    s.gain(20)


def test_an_opening_row_neither_energises_a_meter_point_nor_outlasts_its_days(extract_then_return):
    assert extract_then_return.history("is_energised", "site_name", "tuos_tariff") == [
        (5, 9, False, "Mill", "T5"),
        (20, None, True, None, None),
    ]
