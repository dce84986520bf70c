from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shadowsettle.readers.errors import ReadError

HEADER = "1,77,DSO,S1,20230705090000,16.00\n"
DETAIL = (
    "2,77,1,10000000001,,1S,DG6,20230601,20230630,100.125,2.00,50,1.00,,,3.00,4.00,70,80,5.00,40,1.00,16.00,18.16\n"
)
SHEET = HEADER + DETAIL + "3,1\n"
HEADINGS = (
    "Record Type,Invoice Number,Item Number,MPRN,Adjustment Reference,Invoice Type,DUoS Group,From,To,Night kWh,"
    "Night Charge,Day kWh,Day Charge,24h kWh,24h Charge,Standing,Capacity,MIC,Max kVA,MIC Surcharge,kVArh,"
    "Power Factor Surcharge,Net,Gross\n"
)


def test_sheet_gives_its_invoice_and_records(read):
    found = read(SHEET)
    (invoice,), (record,) = found.duos_invoices, found.duos_records
    assert invoice["issued_at"] == datetime(2023, 7, 5, 8, tzinfo=UTC)  # 09:00 Irish summer time
    assert (invoice["control_total"], invoice["stated_record_count"], invoice["footer_line_number"]) == (16, 1, 3)
    assert (record["day_kwh"], record["all_day_kwh"], record["net_amount"]) == (Decimal("100.125"), None, 16)


@pytest.mark.parametrize("start", ["June,,\n" + HEADER, HEADER + "June,,\n,,\n"])
def test_title_above_the_details_is_noted(read, start):
    found = read(start + DETAIL + "3,1\n")
    assert found.count == 1
    assert '"June"' in found.notes[0]


def test_thirty_fields_add_the_smart_meter_columns(read):
    (record,) = read(SHEET.replace("1.00,16.00", "1.00,1,2,3,4,5,6,28.00")).duos_records
    assert (record["off_peak_kwh"], record["peak_amount"], record["net_amount"]) == (1, 6, 28)


def test_control_total_may_be_in_the_footer(read):
    (invoice,) = read(HEADER.replace(",16.00", "") + DETAIL + "3,1,16.00\n").duos_invoices
    assert (invoice["control_total"], invoice["control_total_line_number"]) == (16, 3)


@pytest.mark.parametrize("top", [HEADER + HEADINGS, HEADINGS + HEADER])
def test_headings_replace_the_order(read, top):
    (record,) = read(top + DETAIL + "3,1\n").duos_records
    assert (record["night_kwh"], record["day_kwh"]) == (Decimal("100.125"), 50)


def test_layout_can_change_the_order(read, override):
    layouts = override("roi_duos", "standing_amount, capacity_amount", "capacity_amount, standing_amount")
    assert read(SHEET, layouts).duos_records[0]["standing_amount"] == 4


def test_from_date_may_be_the_day_before(read, override):
    layouts = override("roi_duos", "day_before: false", "day_before: true")
    assert read(SHEET, layouts).duos_records[0]["period_start"] == date(2023, 6, 2)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("3,1\n", "", "line 2: .* cut short"),
        ("3,1\n", "3,1\n" + HEADER, "line 4: comes after the footer"),
        ("3,1\n", "3,1,17.00\n", "footer's control total is 17.00"),
        ("1S", "9X", 'line 2, "invoice type"'),
        ("20230630", "20230531", "before the first day billed"),
        ("100.125,2.00", "100.125,", '"day charge": is blank'),
        (",18.16", "", "has 23 fields"),
        ("2,77", "2,78", "not the header's 77"),
    ],
)
def test_bad_sheet_names_its_line_and_cause(read, old, new, message):
    with pytest.raises(ReadError, match=message):
        read(SHEET.replace(old, new))


@settings(derandomize=True, deadline=None, database=None)
@given(st.integers(0, len(SHEET) - 2))
def test_sheet_cut_anywhere_is_refused(read, length):
    with pytest.raises(ReadError):
        read(SHEET[:length])
