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
    ("reference_table", {"rate": "price", "valid_from": "starts"}),
    ("reference_table", {"factor": "factors"}),
    ("read_messages", {"Consumption": "Usage"}),
    ("read_messages", {"UsageFactors": "Estimates"}),
    ("read_messages", {"NetworksReferenceNumber": "NetworkReference", "MessageTypeCode": "Kind"}),
    ("read_messages", EVERY_ELEMENT | {"RegisterLevelInfo": "Dial", "ReadingValue": "Index"}),
    ("interval_messages", {"IntervalStatusCode": "Quality"}),
    ("interval_messages", {"MessageTrailer": "Totals"}),
    ("interval_messages", EVERY_ELEMENT | {"ChannelInfo": "Stream", "IntervalInfo": "Slot", "IntervalValue": "Kw"}),
    ("aggregate_messages", {"SettlementInfo": "Day", "LossAdjustedValue": "Mwh"}),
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


@pytest.mark.parametrize(("old", "new"), [("MessageHeader", "Envelope"), ("Consumption", "Usage")])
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
    layouts = override("rates", "columns:", "unused_headings: [factors]\ncolumns:")
    assert read(text_of("reference_table", factor="factors"), layouts).rates[0]["factor"] is None


def test_an_unlike_extra_column_is_loaded_with_advice(inspect):
    is_read, output = inspect(text_of("reference_table", factor="multiplier"))
    assert is_read
    assert 'Not recognised: column "multiplier"' in output
    assert '# If "multiplier" is ' in output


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
