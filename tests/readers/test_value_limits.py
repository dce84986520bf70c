"""No reader lets a value past its limit through, and docs/limits.md states the limits that hold."""

import json
import re
from decimal import Decimal
from pathlib import Path

import pytest
from format_samples import REAL_SHAPES, SAMPLES
from typer.testing import CliRunner

from shadowsettle import _limits
from shadowsettle.cli import app
from shadowsettle.errors import UsageError
from shadowsettle.readers.errors import ReadError
from shadowsettle.reports import wording
from shadowsettle.warehouse.builds.scope import parse_moment

ENTERED = "scheme,invoice_number,recipient_id,invoice_date,period_start,period_end\nNI_PSO,1,N9,{},{},{}\n"
RATE = "scheme,tariff,charge,timeslot,rate,per,valid_from,valid_to\nROI_DUOS,DG1,energy,,{},kWh,{},{}\n"


def sample(name, old, new):
    text = SAMPLES[name].content.decode()
    assert old in text
    return text.replace(old, new)


def stored_values(result):
    for rows in vars(result).values():
        for row in rows if isinstance(rows, list) else []:
            for name, value in row.items() if isinstance(row, dict) else []:
                if name == "fields":
                    yield from json.loads(value, parse_int=Decimal, parse_float=Decimal).values()
                else:
                    yield from value if isinstance(value, list) else [value]


@pytest.mark.parametrize("kind", [*SAMPLES, *REAL_SHAPES])
@pytest.mark.parametrize("extreme", ["Q" * 1001, "1" + "0" * 18], ids=["text", "number"])
def test_no_field_of_any_format_stores_a_value_past_its_limit(read, kind, extreme):
    given = (SAMPLES | REAL_SHAPES)[kind]
    text = given.content.decode()
    pattern = re.compile(r'(?<==")[^"]+(?=")' if text.startswith("<") else r"[^,|\n]+")
    refusals = []
    for old in list(dict.fromkeys(pattern.findall("".join(f"{line}\n" for line in given.records[:1] + given.head))))[
        :30
    ]:
        changed = pattern.sub(lambda found, old=old: extreme if found[0] == old else found[0], text)
        try:
            values = list(stored_values(read(changed, name=given.name)))
        except ReadError as error:
            refusals.append(str(error))
        else:
            assert not [value for value in values if isinstance(value, str) and "Q" * 101 in value], old
            assert not [value for value in values if isinstance(value, Decimal) and value >= 10**18], old
    assert refusals


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (sample("roi_duos", ",77,", f",{'7' * 101},"), ("line 1", "7777", "101 characters, and the limit is 100")),
        (sample("roi_duos", "20230630", "21230630"), ("line 2", "2023-06-01 to 2123-06-30", "limit is 15 years")),
        (sample("ni_uos", "20230601", "20080630"), ("line 2", "2008-06-30 to 2023-06-30", "limit is 15 years")),
        (sample("roi_tuos", "20-Nov-2023", "20-Nov-9999"), ("line 2", "9999-11-20", "1990 to 2199")),
        (sample("catalogue_flow", "007|20241104", "007|99991231"), ("line 2", "9999-12-31", "1990 to 2199")),
        (sample("catalogue_flow", "20241104070000", "00011104070000"), ("line 1", "0001-11-04", "1990 to 2199")),
        (sample("interval_messages", "VVAK", "V" * 101), ("line 2", "VVVV", "the limit is 100")),
        (sample("read_messages", 'ReadDate="2023-06-14', 'ReadDate="2003-06-14'), ("line 2", "limit is 15 years")),
        (ENTERED.format("2025-01-13", "2024-12-21", "2205-01-04"), ("line 2", "2205-01-04", "1990 to 2199")),
        (ENTERED.format("2025-01-13", "2024-12-21", "2052-01-04"), ("line 2", "2052-01-04", "limit is 15 years")),
        (RATE.format("1e-41", "2024-01-01", ""), ("line 2", "1E-41", "limit is 40 decimal places")),
        (RATE.format("1", "2204-01-01", ""), ("line 2", "2204-01-01", "limit is the year 2199")),
    ],
    ids=lambda value: value[-1] if isinstance(value, tuple) else "",
)
def test_refusal_names_the_file_the_line_the_value_and_the_limit(read, text, words):
    with pytest.raises(ReadError, match=r"^in, ") as refusal:
        read(text)
    assert [word for word in words if word not in str(refusal.value)] == []


def test_values_at_their_limits_are_read(read):
    assert read(sample("roi_duos", ",77,", f",{'7' * 100},")).count == 3
    assert read(sample("ni_uos", "20230601", "20080701")).count == 3  # 15 years, both ends counted
    [rate] = read(RATE.format("9" * 18, "1900-01-01", "9999-12-31")).rates
    assert (rate["rate"], rate["valid_from"].year, rate["valid_to"].year) == (10**18 - 1, 1900, 9999)


@pytest.mark.parametrize("text", ["0001-01-02", "1989-12-31", "2200-01-01T00:00Z", "9999-12-31"])
def test_a_moment_is_within_the_years(text):
    with pytest.raises(UsageError, match="the limit is the years 1990 to 2199"):
        parse_moment(text)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (["month", "0024-01"], "1990 to 2199"),
        (["month", "2024-01", "--note", "x" * 10_001], "the limit is 10,000"),
        (["override-usage-factor", "1", "24H", "1e300", "--from", "2024-01-01"], "the limit is 18 digits"),
        (["sem", "--pir", "NaN"], "zero or more"),
    ],
)
def test_commands_refuse_a_value_past_its_limit(tmp_path, command, words):
    outcome = CliRunner().invoke(app, command, env={"SHADOWSETTLE_HOME": str(tmp_path)})
    assert isinstance(outcome.exception, UsageError)
    assert words in str(outcome.exception)


def test_figures_of_any_size_are_written_exactly():
    assert wording.money(Decimal("-1" + "0" * 30 + ".005"), "EUR") == "-€1" + ",000" * 10 + ".01"
    assert wording.number(Decimal("1e300")) == "1" + ",000" * 100
    assert wording.number(Decimal("-1e-300")) == "0"


def test_the_manual_states_each_limit():
    page = (Path(__file__).parents[2] / "docs" / "limits.md").read_text()
    assert [limit for limit in re.findall(r"^\| .+ \| (.+) \|$", page, re.MULTILINE) if limit != "limit"] == [
        f"{_limits.IDENTIFIER_CHARACTERS:,} characters",
        f"{_limits.TEXT_CHARACTERS:,} characters",
        f"{_limits.NOTE_CHARACTERS:,} characters",
        f"{_limits.WHOLE_DIGITS} digits",
        f"{_limits.DECIMAL_PLACES} decimal places",
        f"the years {_limits.FIRST_YEAR} to {_limits.LAST_YEAR}",
        f"up to the year {_limits.LAST_YEAR}",
        f"{_limits.PERIOD_YEARS} years",
        f"{_limits.STAMP_HOURS_AHEAD} hours",
        f"{_limits.YEARS_BACK} years",
        f"{_limits.YEARS_AHEAD} years",
        f"{_limits.YEARS_AHEAD} years",
    ]
