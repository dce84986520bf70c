from datetime import UTC, datetime
from decimal import Decimal

import pytest

from shadowsettle.readers.errors import ReadError

STATEMENTS = "supplier_unit,statement,component,interval_start,amount,withdrawn\nSU_1,Initial,encex,"
ROW = '<PUB_30MinAvgImbalPrc StartTime="2023-07-01T15:00" EndTime="2023-07-01T15:30" ImbalanceSettlementPrice="9"/>'


def test_a_statement_row_is_stored_in_utc(read):
    [row] = read(STATEMENTS + "2023-10-29T01:30:00+01:00,1.05,").sem_statements
    assert (row["statement"], row["component"], row["amount"]) == ("initial", "ENCEX", Decimal("1.05"))
    assert row["interval_start"] == datetime(2023, 10, 29, 0, 30, tzinfo=UTC)


def test_a_withdrawn_row_needs_no_figure(read):
    assert read(STATEMENTS + "2023-10-29T01:30Z,,true").sem_statements[0]["amount"] is None


@pytest.mark.parametrize(
    ("rest", "words"),
    [
        ("2023-10-29T01:30:00,1,", "has no offset"),
        ("2023-10-29T01:15:00Z,1,", "not the start of a half-hour"),
        ("2023-10-29T01:30:00Z,,", 'line 2, "amount": is blank'),
    ],
)
def test_a_faulty_statement_row_rejects_the_file(read, rest, words):
    with pytest.raises(ReadError, match=words):
        read(STATEMENTS + rest)


def test_positions_are_not_taken_for_determinants(read):
    assert read("supplier_unit,interval_start,position_mwh\nSU_1,2023-10-29T01:30Z,2").kind == "sem_positions"


def test_the_real_imbalance_price(read, shared):
    result = read((shared / "real/PUB_30MinAvgImbalPrc.xml").read_bytes())
    [row] = result.imbalance_prices
    assert (row["interval_start"], row["price"]) == (datetime(2026, 4, 23, 15, tzinfo=UTC), Decimal("-22.6"))
    assert (row["published_at"], result.notes) == (datetime(2026, 4, 23, 16, 0, 3, tzinfo=UTC), [])


def test_the_clock_of_the_price_report_is_a_layout_option(read, override):
    layouts = override("imbalance_prices", "clock: UTC", "clock: local")
    [row] = read(f"<OutboundData>{ROW}</OutboundData>", layouts).imbalance_prices
    assert row["interval_start"] == datetime(2023, 7, 1, 14, tzinfo=UTC)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (ROW + ROW.replace('"9"', '"8"'), "for the same half-hour"),
        (ROW.replace("15:30", "15:05"), "not half an hour after"),
        (ROW.replace('"9"', '""'), "is blank"),
    ],
    ids=["two prices", "five minutes", "blank"],
)
def test_a_faulty_price_rejects_the_report(read, rows, words):
    with pytest.raises(ReadError, match=words):
        read(f"<OutboundData>{rows}</OutboundData>")
