import io
import random
from datetime import UTC, date, datetime, timedelta

import pytest
import xlsxwriter

from shadowsettle.readers.errors import ReadError
from shadowsettle.readers.formats import hdf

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


def joined(*downloads, header=""):
    return download([]) + header.join(download(reads).partition("\n")[2] for reads in downloads)


@pytest.mark.parametrize("header", ["", download([]), "\ufeff" + download([])], ids=["bare", "header", "marked"])
@pytest.mark.parametrize("orders", [(1, 1), (1, -1), (-1, 1), (-1, -1)])
@pytest.mark.parametrize("part", [slice(6), slice(1), slice(3), slice(2, 6), slice(3, 6), slice(5, 6)], ids=str)
def test_joined_downloads_keep_the_repeated_hour(read, part, orders, header):
    whole, other = [("03:00", 8), ("02:30", 7), *AUTUMN][:: orders[0]], AUTUMN[part][:: orders[1]]
    for downloads in ((whole, other), (other, whole), (whole, other, whole)):
        found = read(joined(*downloads, header=header))
        (channel,) = found.interval_channels
        assert watts(channel) == [1000 * kw for kw in range(1, 9)] + [None] * 42
        assert (channel["interval_fault"], channel["stray_values"]) == (None, None)


def test_joined_downloads_that_meet_within_the_long_day(read):
    (channel,) = read(joined(AUTUMN, [("03:00", 8), ("02:30", 7)])).interval_channels
    assert watts(channel)[:8] == [1000 * kw for kw in range(1, 9)]


@pytest.mark.parametrize("other", [[*AUTUMN[:3], ("01:30", 9), *AUTUMN[4:]], [("01:30", 9), *AUTUMN[4:]]])
def test_joined_downloads_that_disagree_in_the_repeated_hour_are_a_fault(read, other):
    (channel,) = read(joined(AUTUMN, other)).interval_channels
    assert channel["interval_fault"] == "29-10-2023 01:30 is repeated"


def test_one_pass_sent_twice_is_not_taken_for_both_passes(read):
    assert watts(read(joined(AUTUMN[3:], AUTUMN[3:])).interval_channels[0])[:6] == [1000] + [None] * 5


def test_joined_and_sorted_downloads_keep_only_the_passes_that_agree(read):
    reads = [("00:30", 1), ("01:00", 2), ("01:30", 3), ("01:00", 2), ("01:30", 5), ("02:00", 6)]
    assert watts(read(download(sorted(reads * 2))).interval_channels[0])[:6] == [1000, 2000, None, 2000, None, 6000]


@pytest.mark.parametrize("order", [1, -1])
def test_a_joined_download_fills_the_blanks_of_another(read, order):
    (channel,) = read(joined(*[[(time, "") for time, _ in AUTUMN], AUTUMN][::order])).interval_channels
    assert (watts(channel)[:6], channel["interval_fault"]) == ([1000, 2000, 3000, 4000, 5000, 6000], None)


HALF_HOURLY, DAILY = "Active Import Interval (kW)", "24 Hr Active Import Register (kWh)"


def times(first, days, read_type):
    """Newest first, for so many whole days."""
    start, per_day = datetime.fromisoformat(first), 1 if read_type == DAILY else 48
    return [start + timedelta(days=1) / per_day * step for step in range(days * per_day, 0, -1)]


def month_first(ends):
    """As a spreadsheet set to month first takes them. It leaves a day over 12 as text."""
    return [end.replace(month=end.day, day=end.month) if end.day <= 12 else f"{end:%d-%m-%Y %H:%M}" for end in ends]


def saved(ends, read_type, form):
    if form != "workbook":
        cells = (end if isinstance(end, str) else end.strftime(form) for end in ends)
        return download([]) + "".join(f"10000000001,007,1,{read_type},{cell}\n" for cell in cells)
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "default_date_format": "m/d/yy h:mm"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, download([]).strip().split(","))
        for row, end in enumerate(ends, 1):
            sheet.write_row(row, 0, ["10000000001", "007", 1, read_type, end])
    return content.getvalue()


FORMS = ["workbook", "%Y-%m-%d %H:%M", "%d/%m/%Y %H:%M", "%d-%b-%y %H:%M"]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("read_type", [HALF_HOURLY, DAILY])
@pytest.mark.parametrize(
    ("first", "days"), [("2024-07-02", 2), ("2024-11-08", 9), ("2024-05-28", 7), ("2024-07-20", 50)]
)
def test_download_with_days_and_months_swapped_is_refused(read, first, days, read_type, form):
    ends = times(first, days, read_type)
    assert read(saved(ends, read_type, form)).count == len(ends)
    for order in (1, -1):
        with pytest.raises(ReadError, match=r'line \d+, "Read Date and End Time": .*(month first|month swapped)'):
            read(saved(month_first(ends)[::order], read_type, form))


@pytest.mark.parametrize(
    ("ends", "read_type"),
    [
        (month_first(times("2024-07-02", 1, HALF_HOURLY)), HALF_HOURLY),
        (month_first(times("2022-12-31", 365, DAILY)), DAILY),
        (times("2024-09-01", 9, HALF_HOURLY) + month_first(times("2024-07-02", 2, HALF_HOURLY)), HALF_HOURLY),
    ],
    ids=["one day", "a whole year", "beside sound rows"],
)
def test_swapped_dates_are_found_in(read, ends, read_type):
    with pytest.raises(ReadError, match="days and months are swapped"):
        read(saved(ends, read_type, "%Y-%m-%d %H:%M"))


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("spans", "read_type"),
    [
        ([("2024-04-10", 1), ("2024-05-10", 1), ("2024-06-10", 1)], HALF_HOURLY),
        ([("2024-04-01", 5), ("2024-05-05", 20)], DAILY),
        ([("2024-01-14", 1), ("2024-01-31", 1), ("2024-02-29", 1), ("2024-03-31", 1)], DAILY),
        ([("2022-12-31", 365)], DAILY),
    ],
)
def test_sound_dates_with_gaps_are_read_in_any_order(read, spans, read_type, form):
    ends = [end for first, days in spans for end in times(first, days, read_type)]
    for rows in (sorted(ends), sorted(ends, key=lambda end: f"{end:%d-%m}"), random.Random(1).sample(ends, len(ends))):
        assert read(saved(rows, read_type, form)).count == len(ends)


def test_another_tables_workbook_with_days_and_months_swapped_is_refused(read):
    def calendar(*days):
        content = io.BytesIO()
        with xlsxwriter.Workbook(content, {"in_memory": True, "default_date_format": "m/d/yy"}) as book:
            sheet = book.add_worksheet()
            for row, cells in enumerate([("settlement_date", "run"), *((day, "D+4") for day in days)]):
                sheet.write_row(row, 0, [*cells, date(2024, 12, 12) if row else "published_on"])
        return content.getvalue()

    assert read(calendar(date(2024, 7, 20), date(2024, 8, 20))).count == 2
    with pytest.raises(ReadError, match=r'line 3, "settlement_date": 2024-03-07 .* month first'):
        read(calendar(date(2024, 2, 7), date(2024, 3, 7)))


def test_month_first_csv_that_keeps_the_downloads_order_is_read_rightly(read):
    found = read(saved(month_first(times("2024-07-02", 2, HALF_HOURLY)), HALF_HOURLY, "%m/%d/%Y %H:%M"))
    assert [(each["read_date"], watts(each)) for each in found.interval_channels] == [
        (date(2024, 7, day), [1000] * 48) for day in (2, 3)
    ]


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
