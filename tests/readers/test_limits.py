"""Files past each limit are inspected by one process, with caps on its memory and on any file that it writes."""

import gzip
import io
import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from format_samples import SAMPLES, workbook

from shadowsettle.readers import limits
from shadowsettle.readers.containers import unpack
from shadowsettle.readers.errors import ReadError

MIB = 2**20
CAPPED = """
import io, json, pathlib, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_FSIZE, (2**27, 2**27))
from rich.console import Console
from shadowsettle.cli.inspect_file import print_inspection
from shadowsettle.settings import Settings
said = {}
for path in pathlib.Path(sys.argv[1]).iterdir():
    output = io.StringIO()
    said[path.name] = print_inspection(path, Settings(home=sys.argv[1]), Console(file=output)), output.getvalue()
print(json.dumps(said))
"""
TABLE = SAMPLES["reference_table"]
HEAD = SAMPLES["read_messages"].head[0]
LAUGHS = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(12))
ENTITIES = f'<!DOCTYPE Doc [<!ENTITY e0 "ha">{LAUGHS}]><Doc a="&e12;">&e12;</Doc>'


def declared(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>{ENTITIES}'.encode(encoding)


def sparse(size):
    def write(path):
        with path.open("wb") as stream:
            stream.truncate(size)

    return write


def zipped(members, method=zipfile.ZIP_DEFLATED, stated_size=None):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
        archive.filelist[-1].file_size = stated_size or archive.filelist[-1].file_size
    return content.getvalue()


def edited_workbook(old=b"", new=b"", stated_size=None):
    with zipfile.ZipFile(io.BytesIO(workbook(TABLE))) as book:
        return zipped({name: book.read(name).replace(old, new) for name in book.namelist()}, stated_size=stated_size)


def many_members():
    """A zip of one file, whose index lists it 400,000 times."""
    data = zipped({"a": ""})
    start, end = data.index(b"PK\x01\x02"), data.index(b"PK\x05\x06")
    index = data[start:end] * 400_000
    return data[:start] + index + data[end : end + 12] + len(index).to_bytes(4, "little") + data[end + 16 :]


# What writes each file or gives its content, and what the refusal says.
CASES = {
    "large": (sparse(limits.FILE_BYTES + 1), "larger than the limit of 16 GiB"),
    "zeros": (sparse(limits.FILE_BYTES), "is not text"),
    "gzip": (lambda _: gzip.compress(bytes(MIB)) * 200, "limit of 500 times its own size"),
    "zip_ratio": (lambda _: zipped({"a": bytes(65 * MIB)}), "limit of 500 times its own size"),
    "zip_size": (lambda _: zipped({"a": "x"}, stated_size=17 * 2**30), "more than the limit of 16 GiB"),
    "zip_understated": (lambda _: zipped({"a": bytes(MIB)}, stated_size=10), "is damaged"),
    "zip_members": (lambda _: many_members(), "limit of 100,000 files"),
    "zip_method": (lambda _: zipped({"a": "x"}, zipfile.ZIP_BZIP2), "other than Deflate"),
    "zip_in_zip": (lambda _: zipped({"zip_in_zip": zipped({"a": TABLE.content})}), "inside another"),
    "gzip_in_gzip": (lambda _: gzip.compress(gzip.compress(TABLE.content)), "inside another"),
    "workbook_size": (lambda _: edited_workbook(stated_size=600 * MIB), "limit of 512 MiB unpacked"),
    "workbook_cells": (lambda _: workbook(TABLE, "J1048576"), 'sheet "Rates" reaches row 1,048,576 and column 10'),
    "workbook_corner": (lambda _: workbook(TABLE, "XFD1048576"), "as when a cell is far out"),
    "workbook_grid": (lambda _: workbook(TABLE, "CA1048576"), "limit of 2 GiB of memory"),
    "workbook_dtd": (lambda _: edited_workbook(b"<sst ", b'<!DOCTYPE sst [<!ENTITY a "b">]><sst '), "DTD or entities"),
    "line": (lambda _: b"a" * 2 * MIB, "line 1: is longer than the limit of 1,048,576 characters"),
    "cells": (lambda _: TABLE.content + b"a," * 20_000, "line 5: has more than the limit of 16,384 cells"),
    "depth": (lambda _: (HEAD + "<a>" * 100_000).encode(), "nested deeper than the limit of 256"),
    "message": (
        lambda _: (HEAD + "\n<MPRNLevelInfo>" + f"<a>{'x' * 100}</a>" * 200_000).encode(),
        "line 2: one message or element is longer than the limit of 16 MiB",
    ),
    "text": (lambda _: f"{HEAD}<a>{'x' * 11_000_000}</a></Doc>".encode(), "limit of 10,000,000 bytes"),
    "attribute": (lambda _: f'{HEAD}<a b="{"x" * 11_000_000}"/></Doc>'.encode(), "limit of 10,000,000 bytes"),
    "long_dtd": (lambda _: f'<!DOCTYPE Doc [<!ENTITY a "{"x" * MIB}">]><Doc/>'.encode(), "DTD or entities"),
    "external": (lambda _: b'<!DOCTYPE Doc [<!ENTITY a SYSTEM "line">]><Doc>&a;</Doc>', "DTD or entities"),
    **{
        encoding: (lambda _, encoding=encoding: declared(encoding), "DTD or entities")
        for encoding in ("utf-8", "utf-16", "utf-16be", "utf-32", "windows-1252", "utf-7")
    },
}


@pytest.fixture(scope="module")
def said(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    for name, (make, _) in CASES.items():
        if content := make(folder / name):
            (folder / name).write_bytes(content)
    done = subprocess.run([sys.executable, "-c", CAPPED, folder], capture_output=True, text=True, check=False)
    for path in folder.iterdir():
        path.unlink()
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("name", CASES)
def test_a_file_past_a_limit_is_refused_by_name_under_a_memory_cap(said, name):
    is_read, output = said[name]
    assert not is_read
    assert output.splitlines()[-1].startswith(name)
    assert CASES[name][1] in output


def test_the_members_of_a_zip_are_counted(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "ZIP_MEMBERS", 2)
    (tmp_path / "in").write_bytes(zipped(dict.fromkeys("abc", "x")))
    with pytest.raises(ReadError, match="limit of 2 files"):
        next(unpack(tmp_path / "in", "in"))


def test_the_limit_is_on_one_message_and_not_on_the_file(read, monkeypatch):
    monkeypatch.setattr(limits, "XML_MESSAGE_BYTES", 2**17)
    sample = SAMPLES["read_messages"]
    assert read(sample._replace(records=sample.records * 400).content).count == 1200


def test_the_manual_states_each_limit():
    manual = (Path(__file__).parents[2] / "docs" / "formats.md").read_text()
    table = manual.partition("## Limits")[2].partition("\n## ")[0]
    for name, value in vars(limits).items():
        if name.isupper() and name not in ("MIB", "GIB"):
            assert f"{value:,}" in table or (value >= MIB and limits.size_text(value) in table), name
