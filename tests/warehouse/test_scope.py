import re
from datetime import date, datetime
from importlib.resources import files

import pytest

from shadowsettle.errors import UsageError
from shadowsettle.warehouse.builds.scope import Scope, moment_text, parse_moment, work_schemas


@pytest.mark.parametrize(
    ("text", "utc", "name"),
    [
        ("2023-11-10", "2023-11-10T23:59:59.999999Z", "20231110"),
        ("2023-07-10", "2023-07-10T22:59:59.999999Z", "20230710"),
        ("2023-07-10T14:30", "2023-07-10T13:30:00Z", "20230710t133000z"),
        ("2023-07-10 14:30:00Z", "2023-07-10T14:30:00Z", "20230710t143000z"),
        ("2023-10-29T01:30+01:00", "2023-10-29T00:30:00Z", "20231029t003000z"),
    ],
)
def test_a_moment_is_irish_unless_it_says_otherwise(text, utc, name):
    moment = parse_moment(text)
    assert moment == datetime.fromisoformat(utc) == parse_moment(moment_text(moment))
    assert Scope(as_of=moment).schema == f"snapshot_as_of_{name}"


@pytest.mark.parametrize("text", ["", "10/11/2023", "2023-02-30", "2023-10-29T01:30", "2023-03-26T01:30"])
def test_what_is_no_single_moment_is_refused(text):
    with pytest.raises(UsageError, match=re.escape(f'"{text}"')):
        parse_moment(text)


def test_long_names_fit_postgres_and_stay_distinct():
    moment = parse_moment("2023-11-10T14:30:00.5")
    names = {Scope(moment, moment, date(2023, 1, 1), date(2023, 1, day), "ROI").schema for day in (1, 2)}
    assert len(names) == 2
    assert max(len(schema) for name in names for schema in work_schemas(name)) <= 63


def test_a_backward_date_range_is_refused():
    with pytest.raises(UsageError, match="before it starts"):
        Scope(from_date=date(2023, 2, 1), to_date=date(2023, 1, 1))


def test_reports_name_no_schema_so_that_a_snapshot_never_shows_live_figures():
    sources = [path for path in files("shadowsettle.reports").iterdir() if path.is_file()]
    assert [path.name for path in sources if re.search(r"(from|join)\s+marts\.", path.read_text())] == []
