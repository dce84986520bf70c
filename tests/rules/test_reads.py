"""Which days a read covers, which read counts, and what a line priced from reads comes to. Energy is 0.10 a kWh."""

from rules.harness import expect, given
from rules.scenario import MON, TUE, nov, register
from shadowsettle.warehouse.database.connection import connect


@given
def spread(s):
    s.period_site()
    s.rate("energy", "0.10", "kWh", timeslot="00D", valid_to="2023-11-07")
    s.rate("energy", "0.30", "kWh", timeslot="00D", valid_from="2023-11-08")
    s.read(10, register(60, timeslot="00D"), register(40, timeslot="00D", code="02"), register(30, timeslot="00N"))
    s.energy_bill(6, 10, "00D", "00N", "24H")
    s.energy_bill(11, 12, "00D", bill=2)


def test_read_covers_the_days_after_the_previous_one(spread):
    read = spread.only("meter_reads", mprn=spread.mprn, timeslot="00N")
    expect(read, period_start=nov(1), period_end=nov(10), consumption="30", invoice_number=spread.invoice())


def test_registers_add_up_and_are_spread_evenly_over_the_rates(spread):
    # 10 kWh a day: 2 days at 0.10 and 3 at 0.30
    expect(spread.line("energy", "00D"), shadow_quantity="50", shadow_amount="11.00")


def test_only_reads_in_that_very_timeslot_and_on_those_days_count(spread):
    expect(spread.line("energy", "24H"), determinant_status="missing", shadow_amount=None)
    expect(spread.line("energy", bill=2), determinant_status="missing", variance=None)


@given
def opened(s):
    s.period_site()
    s.read(1, register(None), kind="320", ref="A")
    s.read(10, register(100, after=1))
    s.energy_bill(1, 10)
    s.later()
    s.withdraw("A", "320W")


def test_read_after_a_live_320_covers_its_day_too(opened):
    expect(opened.only("meter_reads", True, mprn=opened.mprn), period_start=nov(1))
    expect(opened.line("energy", first=True), cause="match")


def test_withdrawn_320_opens_nothing(opened):
    expect(opened.only("meter_reads", mprn=opened.mprn), period_start=nov(2))
    expect(opened.line("energy"), determinant_status="partial", shadow_quantity="100", variance=None)


@given
def overlapping_reads(s):
    s.period_site()
    s.read(10, register(1000), kind="305", sent=9)
    s.read(4, register(4, after=2), kind="300S", sent=2)
    s.energy_bill(1, 10)
    s.later()
    s.read(6, register(60), sent=1)


def test_any_read_beats_a_305_and_then_the_later_stamp_counts(overlapping_reads):
    expect(overlapping_reads.line("energy", first=True), shadow_quantity="804")  # 8 x 100 + 2 x 2
    expect(overlapping_reads.line("energy"), shadow_quantity="444")  # 4 x 10 + 2 x 2 + 4 x 100


@given
def reread(s):
    s.period_site()
    s.read(10, register(100), ref="A", sent=2)
    s.energy_bill(1, 10)
    s.later()
    s.read(10, register(80), ref="A", sent=3)
    s.read(10, register(7, code="99"), ref="A", sent=4)
    s.stale = s.read(10, register(300), ref="A", sent=1)


def test_later_accepted_message_supersedes(reread):
    assert reread.statuses() == [("A", 80, "live"), ("A", 100, "superseded"), ("A", 300, "superseded")]
    expect(reread.line("energy", first=True), cause="match")
    expect(reread.line("energy"), variance="2.00", cause="quantity")


def test_message_that_arrives_superseded_is_logged_as_stale(reread):
    query = """
        select file_name from ops.process_log as log join ops.files using (file_id)
        where log.state = 'stale' and log.message like %s
    """
    with connect(reread.build.settings) as connection:
        assert connection.execute(query, [f"%{reread.mprn}%"]).fetchall() == [(reread.stale,)]


@given
def exchanged(s):
    s.meter_point(metering="period")
    s.meter(metering="period", registers="", valid_to="2023-11-04")
    s.meter(serial_number="77", metering="period", registers="", valid_from="2023-11-04")
    s.rate("energy", "0.10", "kWh")
    s.read(None, kind="332", meters={s.serial: [register(40)], "77": [register(None)]}, EffectiveFromDate=nov(4))
    s.read(10, meters={"77": [register(60, after=4), register(500, after=4, code="52")]})
    s.energy_bill(1, 10)


def test_both_meters_of_an_exchange_count_and_export_does_not(exchanged):
    assert exchanged.exceptions() == []
    expect(exchanged.line("energy"), shadow_quantity="100", cause="match")


@given
def maximum_demand(s):
    s.period_site(mic_kva=50)
    s.rate("mic_surcharge", "0.5", "kVA-day")
    s.rate("power_factor", "0.02", "kVArh")
    for day, after, kva in ((5, 0, 58), (10, 5, 54), (15, 10, 99)):
        others = register(kva, after, unit="KVA", code="06"), register(90, after, unit="KWT", code="07")
        s.read(day, register(150, after), register(100, after, unit="KVH", code="05"), *others)
    charges = {"mic": 50, "max_kva": 58, "mic_surcharge": "40.00", "kvarh": 200, "power_factor": "2.00"}
    s.bill(s.record("2023-11-01", "2023-11-12", energy={"24H": (360, "36.00")}, **charges))


def test_peak_is_the_highest_kva_read_that_ends_in_the_line(maximum_demand):
    expect(maximum_demand.line("mic_surcharge"), shadow_quantity="8", shadow_amount="48.00")  # 8 x 12 days x 0.5


def test_reactive_energy_comes_from_kvarh_reads(maximum_demand):
    # 12 days x 20 kVArh, less a third of 12 x 30 kWh
    expect(maximum_demand.line("power_factor"), shadow_quantity="120", shadow_amount="2.40")


@given
def downloaded_daily(s):
    s.site()
    s.rate("energy", "0.10", "kWh")
    s.daily_download((8, 1030), (7, 1020), (4, 990))
    s.daily_download((8, 900), (4, 100), kind="24 Hr Active Export Register (kWh)")
    s.energy_bill(6, 7)
    s.later()
    s.intervals(MON, 4)


def test_neighbouring_daily_readings_make_a_read(downloaded_daily):
    reads = downloaded_daily.rows("meter_reads", mprn=downloaded_daily.mprn)
    found = sorted((read["period_start"], read["period_end"], read["consumption"]) for read in reads)
    assert found == [(nov(4), nov(6), 30), (nov(7), nov(7), 10)]


def test_daily_reads_price_only_a_line_without_interval_data(downloaded_daily):
    # The read of the 4th to the 6th crosses the line's first day, and the bill is not its even spread.
    line = downloaded_daily.line("energy", first=True)
    expect(
        line, shadow_quantity="20", determinant_status="partial", shadow_low_quantity="10", shadow_high_quantity="40"
    )
    expect(downloaded_daily.line("energy"), shadow_quantity="96", determinant_status="partial")


@given
def cumulative(s):
    s.site()
    s.rate("energy", "0.10", "kWh")
    s.read(1, register(None, reading=1000), kind="345")
    s.read(11, register(None, reading=1100), kind="345")
    s.bill(s.record(MON, TUE, energy={"24H": (20, "2.00")}))
    s.later()
    s.read(3, register(None, reading=1060), kind="345")


def test_345_that_arrives_late_splits_its_neighbours_read(cumulative):
    expect(cumulative.line("energy", first=True), shadow_quantity="20", cause="match")  # 100 kWh in 10 days
    expect(cumulative.line("energy"), shadow_quantity="10")  # 40 kWh in the last 8


@given
def read_and_cumulative(s):
    s.period_site()
    s.rate("power_factor", "1", "kVArh")
    s.read(1, register(None, reading=1000), kind="345")
    s.read(11, register(None, reading=1150), kind="345")
    s.read(11, register(150, after=1, timeslot="00D"), register(100, after=1, timeslot="00D", unit="KVH"))
    s.bill(s.record(power_factor="10.00"))


def test_a_line_without_a_timeslot_counts_a_meters_energy_once(read_and_cumulative):
    expect(read_and_cumulative.line("power_factor"), shadow_amount="10.00")  # 2 days: 20 kVArh less 30 kWh / 3
