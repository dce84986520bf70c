"""A file that differs from its layout is refused, and the edit that `inspect` prints makes it fit."""

import io
import re
from importlib.resources import files

import pytest
import yaml
from format_samples import SAMPLES
from rich.console import Console

from shadowsettle.cli.inspect_file import print_inspection
from shadowsettle.layouts import load_layouts
from shadowsettle.readers.errors import ReadError
from shadowsettle.settings import Settings


def text_of(reader, **renamed):
    return re.sub(r"\w+", lambda word: renamed.get(word[0], word[0]), SAMPLES[reader].content.decode())


def as_elements(xml):
    def expand(tag):
        children = "".join(f"<{name}>{value}</{name}>" for name, value in re.findall(r'(\w+)="(.*?)"', tag[2]))
        return f"<{tag[1]}>{children}" + (f"</{tag[1]}>" if tag[3] else "")

    return re.sub(r'<(\w+) (.*?")(/?)>', expand, xml)


@pytest.fixture
def inspect(tmp_path):
    (tmp_path / "layouts").mkdir()

    def inspect(text):
        (tmp_path / "in").write_text(text)
        settings, output = Settings(home=tmp_path, layouts_dir=tmp_path / "layouts"), io.StringIO()
        return print_inspection(tmp_path / "in", settings, Console(file=output)), output.getvalue()

    return inspect


def follow_advice(output, folder):
    """Does as a user is told: puts the printed entries into a copy of the layout."""

    def merge(layout, entries):
        for key, value in entries.items():
            layout[key] = merge(layout[key], value) if isinstance(value, dict) else value
        return layout

    advice = re.search(r"(\w+\.yaml), put these entries.*?\n(.*)", output, re.DOTALL)
    assert advice, output
    own = folder / advice[1]
    layout = (own if own.exists() else files("shadowsettle.layouts") / advice[1]).read_text()
    merged = merge(yaml.load(layout, yaml.BaseLoader), yaml.load(advice[2], yaml.BaseLoader))
    own.write_text(yaml.safe_dump(merged, sort_keys=False))


EVERY_ELEMENT = {"MessageHeader": "Envelope", "MPRNLevelInfo": "SupplyPoint", "MeterID": "Device"}
RENAMED = [
    ("reference_table", {"rate": "rates", "valid_from": "valid_from_date"}),
    ("reference_table", {"factor": "factors"}),
    ("read_messages", {"Consumption": "ConsumptionKwh"}),
    ("read_messages", {"UsageFactors": "Estimates"}),
    ("read_messages", {"NetworksReferenceNumber": "NetworkReference", "MessageTypeCode": "MessageType"}),
    ("read_messages", EVERY_ELEMENT | {"RegisterLevelInfo": "Dial", "ReadingValue": "Reading"}),
    ("interval_messages", {"IntervalStatusCode": "IntervalStatus"}),
    ("interval_messages", {"MessageTrailer": "Totals"}),
    ("interval_messages", EVERY_ELEMENT | {"ChannelInfo": "Stream", "IntervalInfo": "Slot", "IntervalValue": "Value"}),
    ("aggregate_messages", {"SettlementInfo": "Day", "LossAdjustedValue": "LossAdjustedMwhValue"}),
    ("portfolio_messages", {"RemovedMeterRegisters": "RemovedMeterRegs", "EffectiveFromDate": "EffectiveDate"}),
    ("imbalance_prices", {"PUB_30MinAvgImbalPrc": "Row"}),
]


@pytest.mark.parametrize(("reader", "renamed"), RENAMED, ids=["-".join(names.values()) for _, names in RENAMED])
def test_following_the_advice_gives_the_records_of_the_usual_file(inspect, read, tmp_path, reader, renamed):
    text = text_of(reader, **renamed)
    is_read, output = inspect(text)
    assert not is_read
    assert f"Run `shadowsettle copy layouts`. Then in {tmp_path / 'layouts'}" in output
    for _ in renamed:
        if not is_read:
            follow_advice(output, tmp_path / "layouts")
            is_read, output = inspect(text)
    assert read(text, load_layouts(tmp_path / "layouts")) == read(text_of(reader))


@pytest.mark.parametrize(("old", "new"), [("MessageHeader", "Envelope"), ("Consumption", "Consumptions")])
def test_advice_is_also_given_where_fields_are_child_elements(inspect, old, new):
    is_read, output = inspect(as_elements(text_of("read_messages", **{old: new})))
    assert not is_read
    assert "read_messages.yaml" in output
    assert f"[{old}, {new}]" in output


def test_one_message_under_another_name_is_not_passed_over(read):
    with pytest.raises(ReadError, match="line 2: Row is not known, but looks like PUB_30MinAvgImbalPrc"):
        read(text_of("imbalance_prices").replace("PUB_30MinAvgImbalPrc", "Row", 1))


def test_other_xml_fields_are_listed_and_do_no_harm(read):
    found = read(text_of("read_messages").replace('Consumption="700.1"', 'WalkOrderCode="26" Remark="gate locked"'))
    assert found.read_registers[0]["consumption"] is None
    assert found.notes == ["attribute WalkOrderCode of RegisterLevelInfo", "attribute Remark of RegisterLevelInfo"]


def test_a_layout_can_say_that_a_doubtful_name_is_unused(read, override):
    xml = text_of("read_messages").replace("Consumption=", 'Dials="5" Consumption=')
    with pytest.raises(ReadError, match=r'"MeterMultiplier": is missing.*Not recognised: Dials'):
        read(xml)
    assert read(xml, override("read_messages", "      reading:", "      unused: [Dials]\n      reading:")).count == 3
    assert read(xml, override("read_messages", "unused: [", "unused: [Dials,")).notes == []
    layouts = override("rates", "columns:", "unused_headings: [factors]\ncolumns:")
    assert read(text_of("reference_table", factor="factors"), layouts).rates[0]["factor"] is None


def test_an_unlike_extra_column_is_loaded_and_listed(inspect):
    is_read, output = inspect(text_of("reference_table", factor="multiplier"))
    assert is_read
    assert 'Not recognised: column "multiplier"' in output
    assert "yaml" not in output


FIVE_MINUTES = text_of("imbalance_prices", PUB_30MinAvgImbalPrc="PUB_5MinImbalPrc").replace("T15:30", "T15:05")
OTHER_REPORT = text_of("imbalance_prices", PUB_30MinAvgImbalPrc="PUB_30MinFcstImbalPrc")
NO_ADVICE = {
    "an unlike field": text_of("read_messages", Consumption="Usage"),
    "a like field that is no number": text_of("read_messages").replace('Consumption="700.1"', 'ConsumptionType="A"'),
    "a like field that is no date": text_of("read_messages").replace(
        'PreviousReadDate="2023-06-14"', 'PreviousRead="5"'
    ),
    "a like field that is no time": re.sub('PeriodTimestamp=".*?"', 'PeriodStamp="7"', text_of("interval_messages")),
    "a field of another element": text_of("read_messages", PreviousReadDate="ReadDate"),
    "a house number that is a type": '<Doc><Address HouseNo="300" Street="Main"/></Doc>',
    "any element, for a missing message": "\n".join([*SAMPLES["read_messages"].head, '<Note Text="none"/></Doc>']),
    "a report of five minutes": FIVE_MINUTES,
    "a report that names itself": OTHER_REPORT.replace(
        "<OutboundData", '<OutboundData DatasetName="PUB_30MinFcstImbalPrc"'
    ),
    "a series with a date": "DATE,SERIES1\n31 Jul 2024,5.25\n",
    "an unlike column": text_of("reference_table", rate="price"),
    "a like column that is no date": text_of("reference_table", valid_from="valid_from_run").replace(",2023-", ",D"),
    "a like optional column that is no number": text_of("reference_table", factor="factors").replace("1.5", "high"),
    "a table that would still lack a column": text_of("reference_table", rate="rates", per="basis"),
    "one bad record of a bill": text_of("roi_duos").replace("10000777733,,1S,DG6,20230601", "10000777733,,1S,DG6,x"),
}


@pytest.mark.parametrize("case", NO_ADVICE)
def test_no_edit_is_advised_unless_the_name_is_close_and_the_values_fit(inspect, case):
    is_read, output = inspect(NO_ADVICE[case])
    assert not is_read
    assert not re.search("yaml|own copy|looks like|load_profiles", output), output


def test_the_dials_and_the_yearly_estimate_are_never_a_consumption(inspect, read):
    xml = text_of("read_messages").replace('Consumption="700.1"', 'PreDecimalDetails="07" EstimatedConsumption="4390"')
    assert inspect(xml)[1].endswith("The layout recognised everything.\n")
    assert [(row["consumption"], row["multiplier"]) for row in read(xml).read_registers] == [(None, None)] * 3


@pytest.mark.parametrize(
    ("sent", "usual", "other", "cause"),
    [
        (("2.00,50", "50,2.00"), "day_amount, night_kwh", "night_kwh, day_amount", "do not add up"),
        (("16.00,18.16", "18.16,16.00"), "net_amount, gross_amount", "gross_amount, net_amount", "do not add up"),
        (("1S,DG6", "DG6,1S"), "invoice_type, duos_group", "duos_group, invoice_type", '"DG6" is not one of'),
    ],
    ids=["the types fit", "net and gross", "the types differ"],
)
def test_a_duos_sheet_in_another_order_needs_only_a_layout(inspect, read, override, sent, usual, other, cause):
    text = text_of("roi_duos").replace(*sent)
    is_read, output = inspect(text)
    assert not is_read
    assert cause in output
    assert "roi_duos.yaml, put these entries" in output
    assert 'Line 2 has: record_type="2"' in output
    assert read(text, override("roi_duos", usual, other)) == read(text_of("roi_duos"))


def test_one_duos_record_that_does_not_add_up_is_left_to_the_pricing(read):
    assert read(text_of("roi_duos").replace("16.00", "17.00", 1)).count == 3


def test_a_layout_that_breaks_its_reader_gives_no_traceback(inspect, tmp_path):
    layout = (files("shadowsettle.layouts") / "roi_duos.yaml").read_text()
    (tmp_path / "layouts" / "roi_duos.yaml").write_text(
        layout.replace("day_amount: {type: number", "day_amount: {type: text")
    )
    is_read, output = inspect(text_of("roi_duos"))
    assert not is_read
    assert "in: the reader failed (TypeError" in output
