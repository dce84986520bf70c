from datetime import UTC, date, datetime
from decimal import Decimal

import pytest

from shadowsettle.readers.errors import ReadError

HEADER = "H,N1,SONI,N9,20230705090000,20230719,1.00,2.00,3.00,4.00,-5.00,6.00,-7.00,100.5\n"
DETAIL = "CONS,81000000001,007,20230601,20230630,KWH,24H,10,A,110.5,E,100.5,20,T011,0.0398,4.00,90,20230620\n"
SHEET = HEADER + DETAIL + "F,1\n"


def test_sheet_gives_its_invoice_and_records(read):
    found = read(SHEET)
    assert (found.kind, found.count) == ("ni_uos", 1)
    assert found.ni_invoices == [{
        "line_number": 1, "invoice_number": "N1", "sender": "SONI", "recipient_id": "N9",
        "issued_at": datetime(2023, 7, 5, 8, tzinfo=UTC), "due_date": date(2023, 7, 19),
        "consumption_total": 1, "capacity_surcharge_total": 2, "reactive_total": 3, "standing_total": 4,
        "transmission_rebate_total": -5, "ad_hoc_total": 6, "cancelled_total": -7, "total_kwh": Decimal("100.5"),
        "stated_record_count": 1, "footer_line_number": 3,
    }]  # fmt: skip
    assert found.ni_records == [{
        "line_number": 2, "record_type": "CONS", "mprn": "81000000001", "serial_number": "007",
        "period_start": date(2023, 6, 1), "period_end": date(2023, 6, 30), "unit": "KWH", "timeslot": "24H",
        "start_read": 10, "start_read_type": "A", "end_read": Decimal("110.5"), "end_read_type": "E",
        "units": Decimal("100.5"), "estimated_units": 20, "tariff": "T011", "rate": Decimal("0.0398"), "amount": 4,
        "last_actual_read": 90, "last_actual_read_date": date(2023, 6, 20),
    }]  # fmt: skip


def test_last_actual_read_may_be_left_off(read):
    (record,) = read(SHEET.replace(",90,20230620", "")).ni_records
    assert (record["amount"], record["last_actual_read"]) == (4, None)


def test_heading_row_gives_the_order(read):
    headings = "Record Type,MPRN,Serial Number,From,To,Unit,Timeslot,Tariff,Amount,Rate,Units\n"
    detail = "CONS,81000000001,7,20230601,20230630,KWH,24H,T011,4,2,3\n"
    (record,) = read(HEADER + headings + detail + "F,1\n").ni_records
    assert (record["amount"], record["rate"], record["units"]) == (4, 2, 3)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("F,1\n", "", "line 2: the file ends without its footer .* cut short"),
        ("F,1\n", "F,1\n" + HEADER, "line 4: comes after the footer"),
        (",4.00,90,20230620", "", "line 2: has 15 fields"),
        (",4.00,90", ",,90", 'line 2, "amount": is blank'),
        ("20230630", "20230531", 'line 2, "to": 2023-05-31 is before'),
        ("-7.00", "x", 'line 1, "cancelled": "x" is not a number'),
    ],
)
def test_faults_name_their_line(read, old, new, message):
    with pytest.raises(ReadError, match=message):
        read(SHEET.replace(old, new))


@pytest.mark.parametrize(
    ("table", "kind"),
    [
        ("factor,jurisdiction,loss_factor_code,timeslot,valid_from,valid_to\n1,ROI,L1,,2023-01-01,\n", "loss_factors"),
        ("loss_factor_code,factor,jurisdiction,timeslot,valid_from,valid_to\nH,1,NI,,2023-01-01,\n", "loss_factors"),
    ],
)
def test_whole_set_of_headings_beats_a_row_like_a_header_record(read, table, kind):
    found = read(table)
    assert (found.kind, found.count) == (kind, 1)


def test_remark_under_the_header_is_noted(read):
    found = read(HEADER + "# Exported in July\n" + DETAIL + "F,1\n")
    assert found.count == 1
    assert "Exported in July" in found.notes[0]
