"""An MIC that changes within a line: each day's peak is held against that day's MIC."""

from rules.harness import expect, given
from rules.scenario import MON, TUE, WED, register


def lowered(s, **site):
    """800 kVA until Monday, and 300 from Tuesday. The surcharge is 0.50 a kVA a day."""
    s.meter_point(mic_kva=800, valid_to=MON, **site)
    s.meter_point(mic_kva=300, valid_from=TUE, **site)
    s.rate("mic_surcharge", "0.50", "kVA-day")


def read_peaks(s, *peaks):
    """A bill for Monday and Tuesday, and a (day of November, day of the read before, kVA) for each read."""
    lowered(s, metering="period")
    s.meter(metering="period", registers="")
    for day, after, kva in peaks:
        s.read(day, register(kva, after, unit="KVA", code="06"))
    s.bill(s.record(mic=300, max_kva=700, mic_surcharge="400.00"))


@given
def mic_lowered(s):
    lowered(s)
    s.meter()
    s.intervals(MON, 700)
    s.intervals(TUE, 250)
    s.intervals(WED, 320)
    s.bill(s.record(mic=300, max_kva=700, mic_surcharge="400.00"))
    s.later()
    s.bill(s.record(kind="2S", cancels=(1, 2), mic=300, max_kva=700, mic_surcharge="-400.00"), bill=2)
    s.bill(s.record(MON, WED, mic=300, max_kva=320, mic_surcharge="30.00"), bill=3)


def test_a_peak_within_its_own_days_mic_is_no_excess(mic_lowered):
    expect(mic_lowered.line("mic_surcharge", first=True), shadow_amount="0.00", variance="400.00", cause="quantity")


def test_the_greatest_excess_need_not_be_the_highest_peak(mic_lowered):
    # (320 - 300) x 3 days x 0.50
    expect(mic_lowered.line("mic_surcharge", bill=3), shadow_quantity="20", shadow_amount="30.00", cause="match")


@given
def read_at_the_change(s):
    read_peaks(s, (6, 5, 700), (7, 6, 310))


def test_each_read_is_held_against_the_mic_of_its_own_days(read_at_the_change):
    # (310 - 300) x 2 days x 0.50
    expect(read_at_the_change.line("mic_surcharge"), shadow_amount="10.00", variance="390.00")


@given
def read_across_the_change(s):
    read_peaks(s, (7, 5, 700))


def test_a_read_that_passes_only_one_of_its_mics_leaves_the_excess_unknown(read_across_the_change):
    expect(read_across_the_change.line("mic_surcharge"), determinant_status="partial", variance=None)


@given
def low_read_across_the_change(s):
    read_peaks(s, (7, 5, 290))


def test_a_read_within_all_of_its_mics_is_no_excess(low_read_across_the_change):
    expect(low_read_across_the_change.line("mic_surcharge"), shadow_amount="0.00", variance="400.00")


@given
def mic_known_late(s):
    s.meter_point(valid_to=MON)
    s.meter_point(mic_kva=300, valid_from=TUE)
    s.meter()
    s.rate("mic_surcharge", "0.50", "kVA-day")
    s.intervals(MON, 700)
    s.intervals(TUE, 250)
    s.bill(s.record(mic=300, max_kva=700, mic_surcharge="400.00"))


def test_a_day_without_an_mic_leaves_the_excess_unknown(mic_known_late):
    expect(mic_known_late.line("mic_surcharge"), determinant_status="partial", missing_day_count=1, variance=None)
