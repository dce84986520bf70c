from datetime import UTC, date, datetime

import pytest

from shadowsettle.readers import hdf
from shadowsettle.readers.errors import ReadError

# Newest first, on the night that the clocks go back. In time order the values are 1 to 6 kW.
AUTUMN = [("02:00", 6), ("01:30", 5), ("01:00", 4), ("01:30", 3), ("01:00", 2), ("00:30", 1)]


def download(reads, day="29-10-2023", read_type="Active Import Interval (kW)"):
    rows = "".join(f"10000000001,007,{value},{read_type},{day} {time}\n" for time, value in reads)
    return "MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time\n" + rows


def watts(channel):
    return [None if value == "NULL" else int(value) for value in channel["watts"][1:-1].split(",")]


@pytest.mark.parametrize("reads", [AUTUMN, AUTUMN[::-1]])
def test_order_tells_the_repeated_hour_apart(read, reads):
    found = read(download(reads))
    assert watts(found.interval_channels[0]) == [1000, 2000, 3000, 4000, 5000, 6000] + [None] * 44
    assert found.message_headers[0]["market_timestamp"] == datetime(2023, 10, 29, 2, tzinfo=UTC)


def test_repeated_hour_sorted_by_its_labels_is_left_unknown(read):
    found = read(download(sorted(AUTUMN)))
    assert watts(found.interval_channels[0])[:6] == [1000, None, None, None, None, 6000]
    assert "left unknown" in found.notes[0]


def test_midnight_ends_the_day_before_and_energy_becomes_power(read):
    (channel,) = read(download([("00:00", "0.2145")], "02-06-2023", "Active Export Interval (kWh)")).interval_channels
    assert (channel["read_date"], channel["register"]) == (date(2023, 6, 1), "52")
    assert watts(channel) == [None] * 47 + [429]  # 214.5 Wh in half an hour


def test_mixed_rows_of_several_meters_are_gathered_across_batches(read, monkeypatch):
    monkeypatch.setattr(hdf, "BATCH_CHANNELS", 2)
    rows = [(3, "00:30", 5), (1, "01:00", 2), (2, "00:30", 3), (3, "01:00", 6), (1, "00:30", 1)]
    lines = (f"{mprn},7,{kw},Active Import Interval (kW),02-06-2023 {time}\n" for mprn, time, kw in rows)
    channels = read(download([]) + "".join(lines)).interval_channels
    assert [(each["message_number"], each["mprn"], each["line_number"], watts(each)[:2]) for each in channels] == [
        (1, "1", 3, [1000, 2000]),
        (2, "2", 4, [3000, None]),
        (3, "3", 2, [5000, 6000]),
    ]


def test_two_values_for_one_interval_are_a_fault(read):
    (channel,) = read(download([("09:00", 1), ("09:00", 2)], "02-06-2023")).interval_channels
    assert channel["interval_fault"] == "02-06-2023 09:00 is repeated"


def test_unknown_read_type_is_refused(read):
    with pytest.raises(ReadError, match=r"line 2.*not a known read type"):
        read(download([("00:00", 1)], read_type="Gas (m3)"))


def test_daily_readings_make_one_message_for_the_day_that_ends(read):
    found = read(
        download([("00:30", 1)], "01-06-2023")
        + "10000000001,007,120.5,Night Import Register (kWh),02-06-2023 00:00\n" * 2
        + "10000000001,007,7,24 Hr Active Export Register (kWh),02-06-2023 00:00\n"
    )
    assert [(each["message_number"], each["read_date"]) for each in found.read_messages] == [(2, date(2023, 6, 1))]
    assert [(each["register"], each["timeslot"], each["reading"]) for each in found.read_registers] == [
        ("50", "01N", 120.5),
        ("52", "24H", 7),
    ]
    assert found.message_headers[0]["market_timestamp"] == datetime(2023, 6, 1, 23, tzinfo=UTC)


@pytest.mark.parametrize(
    ("reads", "cause"),
    [([("09:00", 1)], "not midnight"), ([("00:00", 1), ("00:00", 2)], "2 differs from 1, on line 2")],
)
def test_doubtful_daily_readings_are_refused(read, reads, cause):
    with pytest.raises(ReadError, match=cause):
        read(download(reads, read_type="24 Hr Active Import Register (kWh)"))


def test_real_download_across_the_clock_change(read, shared):
    found = read((shared / "real" / "HDF_calckWh_10000000001_16-11-2023.csv").read_bytes())
    days = {(each["read_date"], each["register"]): watts(each) for each in found.interval_channels}
    assert days[date(2023, 10, 29), "50"][:6] == [482, 266, 276, 260, 253, 249]  # twice lines 1737 up to 1727
    assert sum(value is not None for day in days.values() for value in day) == found.count == 5849
