"""A name that is planted in messages, whole and damaged, is found only in the archive and the error queue's copies."""

import gzip
import io
import random
import re
import zipfile
from contextlib import suppress

import pytest
from psycopg import sql
from rich.console import Console

from desk.client import DeskClient
from shadowsettle.cli.inspect_file import print_inspection
from shadowsettle.errors import ShadowsettleError
from shadowsettle.landing import steps
from shadowsettle.landing.excerpt import excerpts
from shadowsettle.layouts import load_layouts
from shadowsettle.readers import read_file
from shadowsettle.readers.errors import ReadError
from shadowsettle.warehouse.database.connection import connect

NAME = "Qzxvqzxvqzxv"
TRACE = re.compile("qzxv|zxvq|xvqz|vqzx|MedicalEquipment|SpecialNeeds", re.IGNORECASE)
POINT = 'MPRN="10000000011" EffectiveFromDate="2026-09-03" DUOS_Group="DG1"'
PERSON = (
    f'<MeterPointAddress Street="{NAME} Lane" MPRN="{NAME}"/><CustomerName LastName="{NAME}" FirstName="{NAME}"/>'
    f'<CustomerContactDetails><Email>{NAME}</Email></CustomerContactDetails><Other Who="{NAME}">{NAME}</Other>'
    f'<CustomerServiceSpecialNeeds Code="{NAME}"/>{NAME}<!-- {NAME} -->'
)
REMARK = (
    f'<MeterID SerialNumber="1"><MeterReaderRemarks MeterReaderRemarks="Ask {NAME}"/>'
    '<RegisterLevelInfo RegisterTypeCode="01" UOM_Code="KWH" ReadingValue="5"/></MeterID>'
)


def message(code, content=PERSON, point=POINT):
    return (
        f'<ieXMLDocument><MessageHeader MessageTypeCode="{code}" MarketTimestamp="2026-09-04T03:00:00Z" '
        f'RecipientID="S1"/><MIM{code}_Title {point} MedicalEquipmentDetailsCode="{NAME}">{content}</MIM{code}_Title>'
        "</ieXMLDocument>"
    )


def as_elements(xml):
    def expand(tag):
        children = "".join(f"\n<{name}>{value}</{name}>" for name, value in re.findall(r'(\w+)="(.*?)"', tag[2]))
        return f"<{tag[1]}>{children}" + (f"</{tag[1]}>" if tag[3] else "")

    return re.sub(r'<(\w+) (.*?")(/?)>', expand, xml)


def zipped(text):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("member.xml", text)
    return content.getvalue()


GAIN = message(105)
SOUND = [
    GAIN, as_elements(message(101)), message(301).replace("><", ">\n<"), message(300, REMARK), GAIN.encode("utf-16"),
    message(114, point=f'MPRN="{NAME}"'), gzip.compress(message(115).encode()), zipped(message(110)),
]  # fmt: skip
FAULTY = [
    message(105, point='MPRN="1"'), GAIN[: GAIN.index("FirstName")], GAIN[GAIN.index("LastName") :],
    f"From {NAME}\n{GAIN}", GAIN.replace(f'"{NAME} Lane"', f'"Old" {NAME} "Lane"'), GAIN.replace(" Lane", f" &{NAME};"),
    GAIN.replace("</Email>", f"</{NAME}>"), GAIN.replace("MessageHeader", "Envelope"), b"xx" + zipped(GAIN),
    GAIN.replace(" Lane", f"é{NAME}").encode("cp1252"), message(114).replace("<Email>", f"<{NAME}>"),
]  # fmt: skip


def test_a_planted_name_is_in_no_table_log_note_or_page(settings, tmp_path):
    paths = [tmp_path / f"{number:02}.xml" for number in range(len(SOUND + FAULTY))]
    printed = io.StringIO()
    for path, content in zip(paths, SOUND + FAULTY, strict=True):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        print_inspection(path, settings, Console(file=printed))
    file_ids = steps.land(settings, paths)
    seen = {"inspect": printed.getvalue()}
    with connect(settings) as connection:
        states = dict(connection.execute("select state, count(*) from ops.files group by 1").fetchall())
        tables = connection.execute("select schemaname, tablename from pg_tables where schemaname in ('raw', 'ops')")
        for table in tables.fetchall():
            query = sql.SQL("select stored::text from {} as stored").format(sql.Identifier(*table))
            seen[".".join(table)] = str(connection.execute(query).fetchall())
    assert states == {"loaded": len(SOUND), "rejected": len(FAULTY)}
    desk = DeskClient(settings)
    seen |= {page: desk.text(page) for page in ("/files", "/files/log", *(f"/files/{each}" for each in file_ids))}
    seen |= {note.name: note.read_text() for note in settings.error_queue.glob("*.error.txt")}
    assert [place for place, text in seen.items() if TRACE.search(text)] == []
    assert "10000000011" in seen["raw.portfolio_messages"]
    assert f"<MIM105_Title {POINT}/>" in seen[f"/files/{file_ids[0]}"]
    assert "<MPRN>10000000011</MPRN>" in seen[f"/files/{file_ids[1]}"]
    assert sum(name.endswith(".error.txt") for name in seen) == len(FAULTY)


@pytest.mark.parametrize("xml", [GAIN, as_elements(GAIN), message(114)], ids=["attributes", "elements", "unused"])
def test_no_loss_of_a_start_an_end_or_a_character_shows_the_name(xml, tmp_path):
    path, layouts, chance = tmp_path / "in", load_layouts(), random.Random(1)
    xml = xml.replace(f' MPRN="{NAME}"', "").replace(f"<MPRN>{NAME}</MPRN>", "")  # An unknown wrapper's MPRN is read.
    for at in chance.sample(range(1, len(xml) - 1), 80):
        for damaged in (xml[:at], xml[at:], xml[:at] + xml[at + 1 :], xml[:at] + chance.choice('<>"&/ ') + xml[at:]):
            path.write_text(damaged)
            shown = []
            try:
                shown += read_file(path, "in", layouts).batches
            except ReadError as error:
                shown += [str(error), error.suggestions]
            with suppress(ShadowsettleError):
                shown += excerpts(path, "in", 1, 99, layouts)
            assert NAME[:4] not in str(shown), damaged


def test_the_view_of_a_long_file_starts_at_the_line_asked_for(tmp_path):
    rows = "".join(f'\n<MPRNLevelInfo MPRN="{line}" Who="{NAME}"/>' for line in range(2, 3000))
    (tmp_path / "in").write_text(message(105, rows, ""))
    [excerpt] = excerpts(tmp_path / "in", "in", 2500, 2501)
    assert excerpt.lines == [(2500, '<MPRNLevelInfo MPRN="2500"/>'), (2501, '<MPRNLevelInfo MPRN="2501"/>')]
    assert excerpt.has_more
