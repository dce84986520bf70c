from datetime import date
from decimal import Decimal

import pytest

from shadowsettle.readers.errors import ReadError

READ = """<MPRNLevelInfo MPRN="10000000001" NetworksReferenceNumber="R1" ReadDate="2024-03-04" DUOS_Group="DG1">
<UsageFactors TimeslotCode="24H" EffectiveFromDate="2024-01-05" ActualUsageFactor="4258.3"/>
<MeterID SerialNumber="007">
<RegisterLevelInfo RegisterTypeCode="01" TimeslotCode="24H" UOM_Code="KWH" ReadingValue="21700"
 PreviousReadDate="2024-01-04" Consumption="700.1"/></MeterID></MPRNLevelInfo>"""


def message(body=READ, code="300"):
    header = f'<MessageHeader MessageTypeCode="{code}" MarketTimestamp="2024-03-05T06:00:00" RecipientID="S01"/>'
    return f"<Document>{header}\n{body}</Document>"


def test_read_keeps_its_registers_and_usage_factors(read):
    found = read(message(code="N300S"))
    assert (found.kind, found.count, found.notes) == ("300S", 1, [])
    assert found.message_headers[0]["message_type"] == "N300S"
    (row,), (register,), (factor,) = found.read_messages, found.read_registers, found.usage_factors
    assert (row["networks_reference"], row["read_date"], row["duos_group"]) == ("R1", date(2024, 3, 4), "DG1")
    assert (register["serial_number"], register["register"], register["consumption"]) == ("007", "01", Decimal("700.1"))
    assert (factor["actual_kwh"], factor["estimated_kwh"]) == (Decimal("4258.3"), None)


def test_effective_date_stands_for_the_read_date(read):
    found = read(message(READ.replace(" ReadDate", " EffectiveFromDate"), "306"))
    assert found.read_messages[0]["read_date"] == date(2024, 3, 4)


def test_withdrawal_needs_only_mprn_and_reference(read):
    (row,) = read(message('<MPRNLevelInfo MPRN="1" NetworksReferenceNumber="R1"/>', "310W")).read_messages
    assert (row["networks_reference"], row["read_date"]) == ("R1", None)
    with pytest.raises(ReadError, match="NetworksReferenceNumber"):
        read(message('<MPRNLevelInfo MPRN="1"/>', "310W"))


def test_withdrawal_that_repeats_its_read_has_no_registers(read):
    found = read(message(READ + '<MessageTrailer MPRNCount="1" ChannelCount="1"/>', "300W"))
    assert not hasattr(found, "read_registers")
    assert found.message_trailers[0]["found_channel_count"] == 1


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('PreviousReadDate="2024-01-04"', "", 'line 6, "PreviousReadDate": is missing'),
        ("2024-01-04", "2024-03-05", "2024-03-05 is after the read date, 2024-03-04"),
        ("700.1", "NaN", '"Consumption": "NaN" is not a number'),
        (' ReadDate="2024-03-04"', "", '"ReadDate": is missing'),
        ("RegisterLevelInfo", "Dial", "Dial is not known, but looks like RegisterLevelInfo"),
    ],
)
def test_faults_name_their_field(read, old, new, cause):
    with pytest.raises(ReadError, match=cause):
        read(message(READ.replace(old, new)))


def test_unknown_codes_are_left_for_the_checks(read):
    body = READ.replace('"01"', '"99"').replace("KWH", "BTU").replace("24H", "ZZZ")
    (register,) = read(message(body)).read_registers
    assert (register["register"], register["unit"], register["timeslot"]) == ("99", "BTU", "ZZZ")


def test_midnight_reading_belongs_to_the_day_that_ends(read, override):
    starts = override("read_messages", "midnight_read_date: ends", "midnight_read_date: starts")
    assert read(message(code="345")).read_messages[0]["read_date"] == date(2024, 3, 4)
    assert read(message(code="345"), starts).read_messages[0]["read_date"] == date(2024, 3, 3)
    assert read(message(), starts).read_messages[0]["read_date"] == date(2024, 3, 4)


@pytest.mark.parametrize("name", ["MessageHeader", "MessageTypeCode"])
def test_header_may_be_respelt_in_this_layout_alone(read, override, name):
    layouts = override("read_messages", f"[{name}]", "[Other]")
    assert read(message().replace(name, "Other"), layouts).kind == "300"
