"""Cuts, shuffles and corrupts each format. The outcome is a `ReadError` that names the file, or a right load.

DAMAGE_SEEDS=2000 in the environment makes a longer search.
"""

import gzip
import io
import os
import random
import re
import zipfile
from collections import Counter

import pytest
import xlsxwriter
from format_samples import REAL_SHAPES, SAMPLES, workbook

from shadowsettle.layouts import load_layouts
from shadowsettle.readers import read_file
from shadowsettle.readers.containers import unpack
from shadowsettle.readers.errors import ReadError

SEEDS = int(os.environ.get("DAMAGE_SEEDS", "30"))
LAYOUTS = load_layouts()
PLACES = {"line_number", "parent_line_number", "message_number", "channel_number", "footer_line_number"}
ODD_VALUES = [
    *("", " ", "0", "-1", "1e999", "NaN", "9" * 5000, "1/0", "1,5", "(", "²", "٣", "\u00a0", "\x1c", '"', "&", "#N/A"),
    *("0001-01-01", "9999-12-31", "99991231", "00010101", "2023-02-30", "2023-03-26T01:30:00", "24:00", "99:99"),
    *("0001-01-01T00:00:00+14:00", "9999-12-31T23:59:59-12:00", "31-12-9999 24:00", "99991231235959", "00010101000000"),
]
SHAPES = SAMPLES | REAL_SHAPES
each_reader = pytest.mark.parametrize("reader", SHAPES)


@pytest.fixture
def load(tmp_path):
    """Each row as (line, table, its values), and the notes; or None for a file that is refused by name."""

    def load(content, name):
        (tmp_path / "sent").write_bytes(content)
        rows, notes, names = [], [], [name]
        try:
            for member, stream in unpack(tmp_path / "sent", name):
                names.append(member)
                (tmp_path / "member").write_bytes(stream.read())
                reading = read_file(tmp_path / "member", member, LAYOUTS)
                for table, columns, own in reading.batches:
                    for row in own:
                        values = [value for column, value in zip(columns, row, strict=True) if column not in PLACES]
                        rows.append((row[columns.index("line_number")], table, repr(values)))
                notes += reading.unrecognised
        except ReadError as error:
            assert str(error).startswith(tuple(names))
            return None
        return rows, notes

    return load


def on_lines(rows, lines):
    return Counter(row[1:] for row in rows if row[0] in lines)


def record_lines(sample):
    return set(range(len(sample.head) + 1, len(sample.head) + len(sample.records) + 1))


def corrupt(data, chance):
    """One change: a bit, a few bytes lost, added, repeated or reversed, or a whole value."""
    start = chance.randrange(len(data))
    end = start + chance.randint(1, 8)
    if chance.random() < 0.5:
        values = re.finditer(rb'(?<==")[^"]*' if b'="' in data else rb"[^,|\n]+", data)
        start, end = chance.choice([value.span() for value in values] or [(start, end)])
        return data[:start] + chance.choice(ODD_VALUES).encode() + data[end:]
    part = data[start:end]
    flipped = bytes([part[0] ^ 1 << chance.randrange(8)]) + part[1:]
    return data[:start] + chance.choice([flipped, b"", chance.randbytes(3), part * 2, part[::-1]]) + data[end:]


def test_every_reader_has_a_sample_that_loads(load):
    assert set(SAMPLES) == {layout.reader for layout in LAYOUTS.values()}
    for sample in SHAPES.values():
        rows, notes = load(sample.content, sample.name)
        assert record_lines(sample) <= {row[0] for row in rows}
        assert not notes


@each_reader
def test_a_cut_file_is_refused_or_gives_the_records_before_the_cut(load, reader):
    """A format with an ending must reach it. In a plain table, only a cut in a row's last cell can pass unseen."""
    sample = SHAPES[reader]
    whole, _ = load(sample.content, sample.name)
    for seed in range(SEEDS):
        kept = sample.content[: random.Random(seed).randrange(len(sample.content))]
        if found := load(kept, sample.name):
            lines = kept.split(b"\n")
            before = record_lines(sample) & set(range(len(lines)))
            assert on_lines(found[0], before) == on_lines(whole, before), seed
            if sample.tail:
                assert len(lines) == len(sample.lines) and lines[-1], seed
            elif lines[-1] and len(lines) > 1:
                is_same = on_lines(found[0], {len(lines)}) == on_lines(whole, {len(lines)})
                assert is_same or lines[-1].count(b",") == sample.lines[-1].count(b","), seed


@each_reader
def test_shuffled_lines_are_refused_or_give_the_same_records(load, reader):
    sample = SHAPES[reader]
    whole = on_lines(load(sample.content, sample.name)[0], record_lines(sample))
    for seed in range(SEEDS // 3):
        lines, chance = sample.lines, random.Random(seed)
        for _ in range(chance.randint(1, 2)):
            lines.insert(chance.randrange(len(lines)), lines.pop(chance.randrange(len(lines))))
        if found := load(b"".join(lines), sample.name):
            moved = {place for place, line in enumerate(lines, 1) if line.decode().strip() in sample.records}
            assert on_lines(found[0], moved) == whole, seed


@each_reader
def test_a_corrupt_line_is_refused_or_leaves_the_other_records_alone(load, reader):
    """A changed digit may give another sound record. But none is lost, nor is a column, without a word."""
    sample = SHAPES[reader]
    whole, _ = load(sample.content, sample.name)
    for seed in range(SEEDS):
        lines, chance = sample.lines, random.Random(seed)
        place = chance.randrange(len(lines))
        lines[place] = corrupt(lines[place][:-1], chance).replace(b"\n", b"").replace(b"\r", b"") + b"\n"
        if not (found := load(b"".join(lines), sample.name)):
            continue
        rows, notes = found
        if place + 1 in record_lines(sample):
            others = record_lines(sample) - {place + 1}
            assert on_lines(rows, others) == on_lines(whole, others), seed
            assert notes or on_lines(rows, {place + 1}), seed
        else:  # A header may say when or what all the records are, so only their number is sure.
            assert notes or on_lines(rows, record_lines(sample)).total() >= len(sample.records), seed


def zipped(method, **members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, method)
    return content.getvalue()


TABLE, BILL = SAMPLES["reference_table"], SAMPLES["roi_duos"]
PACKED = {
    "gzip": gzip.compress(TABLE.content, mtime=0),
    "zip": zipped(zipfile.ZIP_DEFLATED, a=TABLE.content, b=BILL.content),
    "stored zip": zipped(zipfile.ZIP_STORED, a=TABLE.content, b=BILL.content),
    "workbook": workbook(TABLE),
}


@pytest.mark.parametrize("form", PACKED)
def test_a_damaged_container_is_refused_or_gives_exactly_what_it_held(load, form):
    data = PACKED[form]
    whole = load(data, "in")
    assert len(whole[0]) >= 3
    for seed in range(SEEDS):
        chance = random.Random(seed)
        one, other = sorted(chance.sample(range(len(data)), 2))
        flipped = data[:one] + bytes([data[one] ^ 1 << chance.randrange(8)]) + data[one + 1 :]
        for damaged in (data[:one], data[:one] + data[other:] + data[one:other], flipped, corrupt(data, chance)):
            assert load(damaged, "in") in (None, whole), seed


def test_a_zip_cut_after_a_workbook_does_not_pass_for_the_workbook(load):
    data = zipped(zipfile.ZIP_STORED, a=PACKED["workbook"], b=BILL.content)
    assert load(data[: data.index(BILL.content)], "in") is None


def test_a_workbook_with_a_date_beyond_any_calendar_is_refused(load):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["date", "rate"])
        sheet.write_row("A2", [-1e300, 1], book.add_format({"num_format": "yyyy-mm-dd"}))
    assert load(content.getvalue(), "in") is None


def test_a_workbook_with_a_corrupt_part_is_refused_or_read(load):
    """The checksums are right, as when a faulty program wrote it, so a cell may differ but the others stand."""
    with zipfile.ZipFile(io.BytesIO(PACKED["workbook"])) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    whole, _ = load(PACKED["workbook"], "in")
    read_parts = [name for name in parts if name.startswith("xl/") and "theme" not in name]
    for seed in range(SEEDS // 3):
        chance = random.Random(seed)
        name = chance.choice(read_parts)
        found = load(zipped(zipfile.ZIP_STORED, **parts | {name: corrupt(parts[name], chance)}), "in")
        assert found is None or found[0] == whole or name.endswith(("sheet1.xml", "sharedStrings.xml")), seed
