"""Messages in the shapes that ESB Networks sends: a body named for its type, on one line."""

import re
from datetime import UTC, date, datetime
from decimal import Decimal
from pathlib import Path

import pytest
from format_samples import SAMPLES, aggregate_message, interval_message, read_message

from shadowsettle.layouts import load_layouts
from shadowsettle.readers.errors import ReadError
from shadowsettle.readers.formats import interval_messages

RELEASED = Path(__file__).with_name("layouts_0_1_0")
MANUAL = Path(__file__).parents[2] / "docs" / "formats.md"
MPRN = "10000000011"
POINT, DATED = f'MPRN="{MPRN}"', f'MPRN="{MPRN}" EffectiveFromDate="2026-09-03"'
SHIPPED = load_layouts()


def document(code, content):
    header = f'<MessageHeader MessageTypeCode="{code}" MarketTimestamp="2026-09-04T03:00:00.040Z" RecipientID="S1"/>'
    return f"<ieXMLDocument>{header}{content}</ieXMLDocument>"


def real(code, attributes, content=""):
    return document(code, f"<MIM{code}_AnyTitle {attributes}>{content}</MIM{code}_AnyTitle>")


def older_shape(code):
    """The element that holds a message of this type without a body, and such a message."""
    if code in SHIPPED["interval_messages"].message_types:
        return "MPRNLevelInfo", interval_message(MPRN)
    if code in SHIPPED["read_messages"].message_types:
        return "MPRNLevelInfo", read_message(MPRN)
    if code in SHIPPED["portfolio_messages"].message_types:
        return "MPRNLevelInfo", f'<MPRNLevelInfo {DATED} MPBusinessReference="B1"/>'
    message = aggregate_message("2023-06-14").replace("T00:15", "T00:30")
    return "SettlementInfo", message.replace("SupplierUnitID", 'GeneratorID="G1" SupplierUnitID')


TYPES = [code for layout in SHIPPED.values() if hasattr(layout, "body_prefix") for code in layout.message_types]


@pytest.mark.parametrize("layouts", [SHIPPED, load_layouts(RELEASED)], ids=["shipped", "copied from 0.1.0"])
def test_every_type_reads_alike_as_a_body_in_a_body_and_without_one(read, layouts):
    for code in TYPES:
        name, message = older_shape(code)
        usual = read(document(code, message))
        assert (usual.count, usual.notes) == (1, []), code
        assert read(document(code, message), layouts) == usual, code
        assert read(document(code, message.replace(name, f"MIM{code}_AnyTitle")), layouts) == usual, code
        assert read(real(code, "", message), layouts) == usual, code


def test_a_long_343_streams_by_the_short_cut_with_its_version(read, monkeypatch):
    message = interval_message(MPRN).replace("ReadDate", 'ReadingReplacementVersionNumber="2" AlertFlag="VV" ReadDate')
    message = message.replace('.500"', '.5"').replace("<MeterID", '<MeterID MeterCategoryCode="RM107"')
    monkeypatch.delattr(interval_messages, "_any_channels")
    found = read(real(344, "", message * 40))
    assert (found.kind, found.count, found.notes) == ("343", 40, [])
    assert {row["version_number"] for row in found.interval_channels} == {2}
    assert found.interval_channels[39]["watts"].startswith("{500,1500,2500,")
    assert read(document(341, message.replace("MPRNLevelInfo", "MIM341_Import"))).count == 1


def test_a_598_has_its_own_spellings(read):
    value = 'IntervalPeriodTimestamp="2023-06-14T00:00:00+01:00" LossAdjustedGenerationUnitMeteredGeneration="1.5"'
    day = 'SettlementDate="2023-06-14" SettlementRunIndicator="20" SupplierUnitID="SU_1" GenerationUnitID="G1"'
    [row] = read(real(598, day, f"<MeteredGenerationInfo {value}/>")).aggregates
    assert (row["generator_id"], row["interval_values"][0]) == ("G1", Decimal("1.5"))


EXCHANGE = real(
    332,
    f'{DATED} MeterPointStatusCode="e" MeterConfigurationCode="mcc01" MPBusinessReference="B1"',
    '<RemovedMeterRegisters SerialNumber="1"/><NewMeterRegisters SerialNumber="2" ExchangedMeterReference="1">'
    '<RegisterLevelInfo RegisterTypeCode="01" UOM_Code="KWH" ReadingValue="0" PreDecimalDetails="07"/>'
    '</NewMeterRegisters><MeterID SerialNumber="3"><RegisterLevelInfo RegisterTypeCode="04" UOM_Code="KWH"/></MeterID>',
)


def test_a_332_gives_its_registers_and_what_became_of_each_meter(read):
    found = read(EXCHANGE)
    [row] = found.read_messages
    assert (row["read_date"], row["effective_date"]) == (date(2026, 9, 3), date(2026, 9, 3))
    assert (row["status_code"], row["meter_configuration"], row["networks_reference"]) == ("E", "MCC01", None)
    assert [row["serial_number"] for row in found.read_registers] == ["2", "3"]
    assert [(row["serial_number"], row["change"]) for row in found.portfolio_meters] == [("1", "removed"), ("2", "new")]
    assert found.notes == []


def test_a_copy_that_was_edited_for_the_real_names_reads_them_rightly(read, tmp_path):
    edits = {
        "[Consumption]": "[Consumption, PreDecimalDetails]",
        "[MeterID]": "[MeterID, NewMeterRegisters]",
        "[MPRNLevelInfo]": "[MPRNLevelInfo, MIM332_AnyTitle]",
        "[DUOS_Group]": "[DUOS_Group]\n      unused: [MeterPointStatusCode]",
    }
    layout = (RELEASED / "read_messages.yaml").read_text()
    for old, new in edits.items():
        layout = layout.replace(old, new)
    (tmp_path / "read_messages.yaml").write_text(layout)
    assert read(EXCHANGE, load_layouts(tmp_path)) == read(EXCHANGE)


def test_a_registration_gives_its_codes_in_upper_case(read):
    attributes = (
        f'{DATED} MPBusinessReference="b_1" MeterPointStatusCode="e" SupplierUnitID="su_1" DUOS_Group="dg5" '
        'DLF_Code="lv" MeterConfigurationCode="mcc01" SettlementClassCode="n" LoadProfileCode="05" SSAC="A" '
        'MaximumImportCapacity="29.5" MICStartDate="2026-08-01" MaximumExportCapacity="0" SupplierMPIDOld="S2"'
    )
    found = read(real(101, attributes, '<MIM105_SmartDataServices EffectiveFromDate="2020-01-01"/>'))
    assert (found.kind, found.notes) == ("101", [])
    assert found.portfolio_messages == [
        {
            "message_number": 1, "line_number": 1, "mprn": MPRN, "effective_date": date(2026, 9, 3),
            "business_reference": "b_1", "status_code": "E", "supplier_unit": "SU_1", "duos_group": "DG5",
            "load_profile": "05", "loss_factor_code": "LV", "meter_configuration": "MCC01", "settlement_class": "N",
            "mic_kva": Decimal("29.5"), "mic_date": date(2026, 8, 1), "mec_kva": 0,
        }
    ]  # fmt: skip


def test_a_331_gives_its_meters_with_their_registers_as_sent(read):
    channels = "".join(f'<RegisterChannelInformation RegisterTypeCode="{code}"/>' for code in (70, 74))
    meters = f'<NewMeterRegisters SerialNumber="2">{channels}</NewMeterRegisters><MeterID SerialNumber="3"/>'
    rows = read(real(331, DATED, meters)).portfolio_meters
    found = [(row["serial_number"], row["change"], row["registers"]) for row in rows]
    assert found == [("2", "new", ["70", "74"]), ("3", "retained", None)]


def test_a_new_connection_and_a_cancellation_may_lack_a_date(read):
    for xml in (real(101, POINT), real("111L", f'{POINT} MPBusinessReference="B1"')):
        assert read(xml).portfolio_messages[0]["effective_date"] is None


def test_another_type_gives_only_its_header(read):
    found = vars(read(real(700, DATED, read_message(MPRN) * 300)))
    [row] = found.pop("unused_messages")
    assert (row["message_type"], row["market_timestamp"]) == ("700", datetime(2026, 9, 4, 3, 0, 0, 40000, UTC))
    assert found == {"kind": "700", "count": 1, "notes": []}


REFUSED = {
    '"EffectiveFromDate": is missing from MIM105_AnyTitle': real(105, POINT),
    '"MPBusinessReference": is missing': real(111, DATED),
    "-1 is negative": real(301, f'{DATED} MaximumImportCapacity="-1"'),
    "SerialNumber outside any meter": real(331, DATED, '<OldMeter SerialNumber="1"/>'),
    "MIM332_AnyTitle has a SerialNumber outside": EXCHANGE.replace("RemovedMeterRegisters", "OldMeter"),
    "this is a 105, but the body is that of a 105L": real(105, DATED).replace("MIM105", "MIM105L"),
    "this is a 110, but the body is that of a 310": real(110, DATED).replace("MIM110", "MIM310"),
    "has no MPRNLevelInfo": real(343, ""),
    "cut short": real(700, DATED)[:-5],
    "a second message header": document(700, re.sub("</?ieXMLDocument>", "", real(105, DATED))),
    '"MarketTimestamp": .*soon': real(700, DATED).replace("2026-09-04T03:00:00.040Z", "soon"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_faulty_message_is_refused_with_its_cause(read, cause):
    with pytest.raises(ReadError, match=cause):
        read(REFUSED[cause])


def test_a_type_that_a_users_layout_lacks_is_not_taken_for_unused(read, override):
    with pytest.raises(ReadError, match=r"your own copy of read_messages\.yaml lacks it"):
        read(SAMPLES["read_messages"].content, override("read_messages", "  300: 300, ", "  "))


def test_the_manuals_samples_are_read_whole(read):
    found = [read(sample) for sample in re.findall(r"```xml\n(.*?)```", MANUAL.read_text(), re.DOTALL)]
    assert [each.kind for each in found] == ["105", "331", "300", "300W", "332", "343", "598"]
    assert not any(each.notes for each in found)
