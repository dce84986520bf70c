import random
import re
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shadowsettle.readers.errors import ReadError
from shadowsettle.readers.formats import interval_messages
from shadowsettle.readers.formats.message_shapes import Shapes

STARTS = [f"2023-06-01T{hour:02}:{minute:02}:00+01:00" for hour in range(24) for minute in (0, 30)]
seeded = settings(derandomize=True, deadline=None, max_examples=40, database=None)


def message(values=("1.500",) * 48, starts=STARTS, unit="KWT", day="2023-06-01", copies=1):
    intervals = "".join(
        f'<IntervalInfo IntervalPeriodTimestamp="{start}" IntervalValue="{value}" IntervalStatusCode="VVAK"/>\n'
        for start, value in zip(starts, values, strict=False)
    )
    body = (
        f'<MPRNLevelInfo MPRN="10000000001" ReadDate="{day}"><MeterID SerialNumber="007">\n'
        f'<ChannelInfo RegisterTypeCode="50" UOM_Code="{unit}" MeteringInterval="30">\n'
        f"{intervals}</ChannelInfo></MeterID></MPRNLevelInfo>\n"
    )
    header = '<MessageHeader MessageTypeCode="341" MarketTimestamp="2023-06-02T06:00:00" RecipientID="S1"/>'
    return f'<Doc>{header}\n{body * copies}<MessageTrailer MPRNCount="3" ChannelCount="4"/></Doc>'


def as_elements(xml):
    def expand(tag):
        children = "".join(f"<{name}>{value}</{name}>" for name, value in re.findall(r'(\w+)="(.*?)"', tag[2]))
        return f"<{tag[1]}>{children}" + (f"</{tag[1]}>" if tag[3] else "")

    return re.sub(r'<(\w+) (.*?")(/?)>', expand, xml)


def watts(found):
    return [None if value == "NULL" else int(value) for value in found.interval_channels[0]["watts"][1:-1].split(",")]


@pytest.mark.parametrize(
    "content",
    [
        message(),
        message(["1.5"] * 48),
        message(["0.750"] * 48, unit="KWH"),
        message(starts=[start[:19] for start in STARTS]),
        message().encode("utf-16"),
        message().replace("<Doc>", '<Doc xmlns="urn:x"><Body>').replace("</Doc>", "</Body></Doc>"),
        message().replace("IntervalValue", "interval_value").replace("MeterID", "METER_ID"),
        message().replace('"341"', '"N341"'),
        as_elements(message()),
    ],
    ids=range(9),
)
def test_message_reads_the_same_however_it_is_written(read, content):
    found = read(content)
    assert (found.kind, watts(found), found.interval_channels[0]["statuses"]) == ("341", [1500] * 48, "VVAK")


@seeded
@given(st.lists(st.integers(0, 10**9 - 1), min_size=48, max_size=48), st.permutations(range(48)))
def test_values_go_to_their_timestamps_in_any_order(read, expected, order):
    values = [f"{each // 1000}.{each % 1000:03}" for each in expected]
    assert watts(read(message(values))) == expected
    assert watts(read(message([values[i] for i in order], [STARTS[i] for i in order]))) == expected


def test_autumn_day_has_fifty_half_hours(read):
    starts = ["2023-10-29T01:00:00+01:00", "2023-10-29T01:00:00+00:00"]
    assert watts(read(message(["1", "2"], starts, day="2023-10-29"))) == [None, None, 1000, None, 2000] + [None] * 45


@pytest.mark.parametrize(
    ("start", "fault"),
    [
        (STARTS[0], "is repeated"),
        ("2023-06-01T00:10:00+01:00", "is off the 30-minute grid"),
        ("2023-06-02T00:00:00+01:00", "is outside 2023-06-01"),
    ],
)
def test_faulty_timestamp_is_kept_beside_the_array(read, start, fault):
    (channel,) = read(message(["1", "2"], [STARTS[0], start])).interval_channels
    assert (channel["interval_fault"], channel["stray_values"]) == (f"{start} {fault}", f"{start}=2")


def test_long_file_keeps_its_line_numbers_and_counts(read):
    found = read(message(copies=1400))  # 51 lines a message, so past libxml2's 65,535
    assert [each["line_number"] for each in found.interval_channels] == list(range(3, 1400 * 51, 51))
    (trailer,) = found.message_trailers
    assert (trailer["stated_mprn_count"], trailer["found_mprn_count"]) == (3, 1400)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (message(["1.0005"]), 'line 4, "IntervalValue": 1.0005 is not a whole number of watts'),
        (message(["3000000"]), "too large"),
        (message(["1,500"]), "not a number"),
        (message().replace("IntervalValue", "Reading"), "is missing.*Not recognised: Reading"),
        (message().replace('"341"', '"3?1"'), '"3.1" is not a message type'),
        ('<!DOCTYPE Doc [<!ENTITY a "b">]>' + message(), "DTD or entities"),
    ],
    ids=range(6),
)
def test_bad_message_names_its_cause(read, content, cause):
    with pytest.raises(ReadError, match=cause):
        read(content)


@seeded
@given(st.integers(1, len(message()) - 1))
def test_message_cut_anywhere_is_refused(read, length):
    with pytest.raises(ReadError):
        read(message()[:length])


ODD_CONTENTS = ["", " ", " 1.5 ", "2", "30", "15", "kwh", "vvak", "a b", "1.000,2.000", "-1.000", "1.0005", "1.2E+10"]
ODD_CONTENTS += ["A&amp;B", "&quot;", "x=", "&#10;7", "é", "2023-06-02", STARTS[3], STARTS[0][:19], "999999.999"]
ODD_MARKUP = ["<Extra/>", '<Extra Why="1"/>', '"', '"a"', "text", "<!-- c -->", "\n", "<MPRN>5</MPRN>", "<MeterID/>"]
ODD_MARKUP += ["<IntervalValue>1.500</IntervalValue>", "<VersionNumber> </VersionNumber>", "<IntervalInfo/>"]
ODD_ATTRIBUTES = ['Other="1"', 'xmlns="urn:x"', 'VersionNumber="2"', 'interval_value="1.500"', 'xml:space="preserve"']


def varied_file(rng):
    """Three messages of one shape, in one of many styles, and then a few changes that a short cut might miss."""
    decimals = rng.choice([0, 1, 3, 3])
    values = [f"{rng.uniform(0, 20):.{decimals}f}" for _ in range(48)]
    starts = rng.choice([STARTS, STARTS, [start[:19] for start in STARTS]])
    xml = message(values, starts, unit=rng.choice(["KWT", "KWH"]), copies=3)
    if rng.random() < 0.3:
        xml = re.sub(r"(?s)<ChannelInfo.*?</ChannelInfo>", lambda m: m[0] + m[0].replace('"50"', '"52"'), xml)
    if rng.random() < 0.3:
        xml = xml.replace("<MeterID", "<Meters><MeterID").replace("</MeterID>", "</MeterID></Meters>")
    style = rng.choice(["attributes", "attributes", "elements", "mixed"])
    if style == "elements":
        xml = as_elements(xml)
    elif style == "mixed":
        xml = re.sub(r' IntervalValue="(.*?)"(.*?)/>', r"\2><IntervalValue>\1</IntervalValue></IntervalInfo>", xml)
    for _ in range(rng.randrange(3)):
        pattern, choices = rng.choice(
            [
                (r'(?<==")[^"]*|(?<=>)[^<\n]+', ODD_CONTENTS),
                (r"(?<=>)", ODD_MARKUP),
                (r'(?<=")(?=/?>)', [f" {each}" for each in ODD_ATTRIBUTES]),
                (r' \w+="[^"]*"|<IntervalInfo.*\n', [""]),
            ]
        )
        places = list(re.finditer(pattern, xml))
        near_heads = [place for place in places if "MeterID" in xml[max(place.start() - 99, 0) : place.end() + 99]]
        if places:
            place = rng.choice(rng.choice([places, near_heads or places]))
            xml = xml[: place.start()] + rng.choice(choices) + xml[place.end() :]
    return xml


def outcome(read, xml):
    try:
        found = read(xml)
    except ReadError as error:
        return str(error)
    for channel in found.interval_channels:
        channel["watts"] = re.sub(r"\b0+(?=\d)", "", channel["watts"])  # PostgreSQL reads 0040 as 40
    return found


def test_short_cut_gives_what_reading_each_element_gives(read, monkeypatch):
    rng = random.Random(8)
    files = [varied_file(rng) for _ in range(200)]
    quick = [outcome(read, xml) for xml in files]
    monkeypatch.setattr(Shapes, "split", lambda *_: None)
    for xml, found in zip(files, quick, strict=True):
        assert found == outcome(read, xml)
    assert 10 < sum(isinstance(found, str) for found in quick) < 100


@pytest.mark.parametrize(
    "content", [message(), message(["0.75"] * 48, unit="KWH"), as_elements(message())], ids=range(3)
)
def test_usual_messages_take_the_short_cut(read, monkeypatch, content):
    monkeypatch.delattr(interval_messages, "_any_channels")
    assert watts(read(content)) == [1500] * 48


def test_layout_can_rename_an_element(read, override):
    layouts = override("interval_messages", "[ChannelInfo]", "[Channel]")
    assert watts(read(message().replace("ChannelInfo", "Channel"), layouts)) == [1500] * 48


def test_xml_is_read_without_pandas(tmp_path):
    (tmp_path / "in").write_text(message())
    script = (
        "import pathlib, sys; from shadowsettle import layouts, readers;"
        "list(readers.read_file(pathlib.Path('in'), 'in', layouts.load_layouts()).batches);"
        "print('pandas' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True) == "False\n"
