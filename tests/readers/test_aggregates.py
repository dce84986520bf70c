from datetime import UTC, datetime
from decimal import Decimal

import pytest

from shadowsettle.readers.errors import ReadError


def interval(start, value="1.5"):
    return f'<AggregatedInterval IntervalPeriodTimestamp="{start}" LossAdjustedValue="{value}"/>\n'


def message(body, code="591", more=""):
    return (
        f'<Doc><MessageHeader MessageTypeCode="{code}" MarketTimestamp="2023-10-02T06:00:00" RecipientID="S90"/>\n'
        f'<SettlementInfo SettlementDate="2023-10-29" SettlementRunIndicator="20" SupplierUnitID="SU_1" {more}>\n'
        f"{body}</SettlementInfo></Doc>"
    )


def given(row):
    return {index: str(value) for index, value in enumerate(row["interval_values"]) if value is not None}


FIRST = interval("2023-10-29T00:00:00+01:00")


def test_a_profile_is_a_detail_row_and_what_is_left_out_is_unknown(read):
    second_pass = interval("2023-10-29T01:00:00+00:00", "-2")  # two hours after midnight: 8 quarter-hours
    result = read(message(f'{second_pass}{FIRST}<ProfileInfo LoadProfileCode="01">{FIRST}</ProfileInfo>'))
    total, detail = result.aggregates
    assert (result.kind, result.count, result.notes, len(result.message_headers)) == ("591", 1, [], 1)
    assert (given(total), len(total["interval_values"]), total["is_detail"]) == ({0: "1.5", 8: "-2"}, 100, False)
    assert (given(detail), detail["load_profile"], detail["is_detail"]) == ({0: "1.5"}, "01", True)
    assert total["market_timestamp"] == datetime(2023, 10, 2, 5, tzinfo=UTC)


@pytest.mark.parametrize(
    ("code", "minute", "stored"),
    [
        ("592", 30, ("592", 30)),
        ("595", 30, ("595", 15)),
        ("596", 30, ("596", 30)),
        ("N598", 30, ("598", 30)),
        ("N591", 15, ("591", 15)),
    ],
)
def test_the_type_gives_the_interval_length(read, code, minute, stored):
    [row] = read(message(interval(f"2023-10-29T00:{minute}:00+01:00"), code)).aggregates
    assert (row["message_type"], row["interval_minutes"]) == stored


def test_a_598_names_its_generator(read):
    assert read(message(FIRST, "598", 'GeneratorID="GU_1"')).aggregates[0]["generator_id"] == "GU_1"
    with pytest.raises(ReadError, match='line 2, "GeneratorID": is missing'):
        read(message(FIRST, "598"))


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (FIRST + interval("2023-10-28T23:00:00Z"), "line 4.*repeats the interval on line 3"),
        (interval("2023-10-29T00:15:00+01:00"), "line 3.*not the start of a 30-minute interval of 2023-10-29"),
        (interval("2023-10-30T00:00:00Z"), "not the start of a 30-minute interval of 2023-10-29"),
        (interval("2023-10-29T01:00:00"), "either repeated hour"),
        (interval("2023-10-29T00:00:00", "x"), '"LossAdjustedValue": "x" is not a number'),
        (f'<ProfileInfo LoadProfileCode="01">{FIRST}</ProfileInfo>', "no AggregatedInterval of its own"),
    ],
)
def test_a_faulty_interval_rejects_the_message(read, body, words):
    with pytest.raises(ReadError, match=words):
        read(message(body, "596"))


def northern(day="2023-10-28", indicators="I,H,Y", values=("1",) * 48, periods=50):
    return (
        "Supplier Unit,Settlement Date,Settlement Run,Market Timestamp,Imp/Exp Indicator,Meter Value Indicator,"
        f"Line Loss Indicator,Loss Factor,UoS Tariff,Load Profile,{','.join(map(str, range(1, periods + 1)))}\n"
        f"SU_5,{day},D+4,2023-11-02T06:00:00,{indicators},LV,T011,01,{','.join([*values, *[''] * 50][:periods])}\n"
    )


@pytest.mark.parametrize(
    ("indicators", "stored"), [("I,H,Y", ("595", True)), ("I,N,Y", ("591", True)), ("E,H,N", ("598", False))]
)
def test_northern_indicators_give_the_type(read, indicators, stored):
    [row] = read(northern(indicators=indicators)).aggregates
    assert (row["message_type"], row["is_loss_adjusted"]) == stored
    assert (row["run"], row["loss_factor_code"], row["tariff"], row["message_number"]) == ("D+4", "LV", "T011", 0)


@pytest.mark.parametrize(("day", "count"), [("2023-03-26", 46), ("2023-10-28", 48), ("2023-10-29", 50)])
def test_a_northern_row_has_the_periods_of_its_day(read, day, count):
    [row] = read(northern(day, values=["", *["2.5"] * (count - 1), "0"])).aggregates
    assert row["interval_values"] == [None, *[Decimal("2.5")] * (count - 1)]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (northern(indicators="I,X,Y"), 'line 2.*"I" with the Meter Value Indicator "X"'),
        (northern(indicators="I,H,Q"), "Line Loss Indicator"),
        (northern("2023-03-26"), 'line 2, "47": holds 1, but 2023-03-26 has 46'),
        (northern("2023-10-29", periods=48), "there is no column 49"),
    ],
    ids=["pair", "line loss", "beyond the day", "too few columns"],
)
def test_a_faulty_northern_row_rejects_the_file(read, content, words):
    with pytest.raises(ReadError, match=words):
        read(content)
