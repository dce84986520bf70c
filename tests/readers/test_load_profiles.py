import io
from datetime import date, timedelta

import pytest
import xlsxwriter

from shadowsettle.layouts import load_layouts
from shadowsettle.readers import read_file
from shadowsettle.readers.errors import ReadError


def profile(*days, minutes=30):
    ends = [f"{end // 60:02}:{end % 60:02}" for end in range(minutes, 1441, minutes)]
    return "\n".join(",".join(map(str, row)) for row in [["Date", *ends], *days])


def test_a_real_year_has_every_quarter_hour_and_adds_up_to_one(read, shared):
    result = read((shared / "real/LP1_2023.csv").read_bytes(), name="LP1_2023.csv")
    days = {str(row["profile_date"]): row["coefficients"] for row in result.load_profiles}
    assert {day: len(each) for day, each in days.items() if len(each) != 96} == {"2023-03-26": 92, "2023-10-29": 100}
    assert (len(days), round(sum(map(sum, days.values())), 4), result.notes) == (365, 1, [])


def test_the_skipped_hour_is_dropped_and_the_long_day_runs_past_the_headings(read):
    content = profile(["26/03/2023", 1, 2, 0, 0, *range(3, 47)], ["29/10/2023", *range(1, 51)])
    spring, autumn = read(content, name="LP1.csv").load_profiles
    assert (spring["coefficients"], autumn["coefficients"]) == ([*range(1, 47)], [*range(1, 51)])
    assert spring["interval_minutes"] == 30


@pytest.mark.parametrize(
    ("name", "named"),
    [("LP12_2023.csv", ("ROI", "12")), ("NI_LP01.csv", ("NI", "1")), ("night lp 2.csv", ("ROI", "2"))],
)
def test_the_name_gives_the_profile(read, name, named):
    [row] = read(profile(["01/02/2023", *[1] * 48]), name=name).load_profiles
    assert (row["jurisdiction"], row["load_profile"]) == named


@pytest.mark.parametrize("name", ["profile.csv", "LP_2023.csv", "LP1_LP2.csv"])
def test_a_name_without_one_profile_is_refused(read, name):
    with pytest.raises(ReadError, match="its name does not say which"):
        read(profile(["01/02/2023", *[1] * 48]), name=name)


@pytest.mark.parametrize(
    ("days", "words"),
    [
        ([["26/03/2023", *[1] * 48]], "with zeros from 01:00 to 02:00"),
        ([["29/10/2023", *[1] * 48]], "needs 50 coefficients"),
        ([["01/02/2023", "", *[1] * 47]], "and has 47"),
        ([["01/02/2023", -1, *[1] * 47]], 'line 2, "00:30": "-1" is negative'),
        ([["01/02/2023", *[1] * 48]] * 2, "line 3.*also on line 2"),
    ],
)
def test_a_faulty_day_rejects_the_file(read, days, words):
    with pytest.raises(ReadError, match=words):
        read(profile(*days), name="LP1.csv")


def test_headings_that_start_at_midnight_are_refused(read):
    content = profile(["01/02/2023", *[1] * 48]).replace(",24:00", "").replace("Date", "Date,00:00")
    with pytest.raises(ReadError, match="end time"):
        read(content, name="LP1.csv")


def sheet(value, day=date(2023, 2, 1), date_heading="Date"):
    """As published: titles, an unheaded weekday, and headings that are time cells."""
    ends = [timedelta(minutes=end) for end in range(30, 1441, 30)]
    return [["A title"], [], [day.year], ["", date_heading, *ends], [f"{day:%A}", day, *[value] * 48]]


def workbook(sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "dd/mm/yyyy", "in_memory": True}) as book:
        hours = book.add_format({"num_format": "[h]:mm"})
        for name, rows in sheets.items():
            tab = book.add_worksheet(name)
            for line, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    tab.write(line, column, cell, hours if isinstance(cell, timedelta) else None)
    return content.getvalue()


def curves(result):
    rows = getattr(result, "load_profiles", []) + getattr(result, "timeslot_profiles", [])
    return [(row["jurisdiction"], row["load_profile"], row.get("timeslot"), row["coefficients"][0]) for row in rows]


def test_each_sheet_of_a_workbook_is_the_curve_that_it_is_named_for(read):
    names = ["LP1", "Load Profile 03", "LP 2 Day Night", "NI LP1", "LP25_01D", "lp25 01n"]
    sheets = {"Notes": [["Issued in November"]]} | {name: sheet(value) for value, name in enumerate(names, 1)}
    result = read(workbook(sheets | {"LP1 2024": sheet(7, date(2024, 2, 1))}), name="indexes.xlsx")
    assert curves(result) == [
        *[("ROI", "1", None, 1), ("ROI", "3", None, 2), ("ROI", "2", None, 3), ("NI", "1", None, 4)],
        *[("ROI", "1", None, 7), ("ROI", "25", "01D", 5), ("ROI", "25", "01N", 6)],
    ]
    assert result.count == 7


@pytest.mark.parametrize(
    ("name", "tab", "curve"),
    [
        ("LP4.xlsx", "Sheet1", ("ROI", "4", None)),
        ("NI profiles.xlsx", "LP4", ("NI", "4", None)),
        ("LP25.xlsx", "01P", ("ROI", "25", "01P")),
        ("LP25.xlsx", "Profile 01P", ("ROI", "25", "01P")),
        ("LP25_01P.xlsx", "LP25", ("ROI", "25", "01P")),
    ],
)
def test_the_files_name_says_what_the_sheets_does_not(read, name, tab, curve):
    assert curves(read(workbook({tab: sheet(1)}), name=name)) == [(*curve, 1)]


@pytest.mark.parametrize(
    ("name", "sheets", "words"),
    [
        ("all.xlsx", {"LP1": sheet(1), "Rural": sheet(2)}, 'sheet "Rural".*name the sheet or the file like LP1'),
        ("LP1.xlsx", {"Old": sheet(1), "New": sheet(2)}, 'sheet "New", line 5.*also on the sheet "Old"'),
        ("LP3.xlsx", {"LP1": sheet(1)}, "another curve than its file"),
        ("LP25_01D.xlsx", {"LP25_01N": sheet(1)}, "another curve than its file"),
        ("all.xlsx", {"LP25 Peak": sheet(1)}, 'one timeslot, as its name has "peak"'),
        ("all.xlsx", {"LP1": sheet(1), "LP2": sheet(2, date_heading="When")}, 'sheet "LP2".*lacks profile_date'),
        ("all.xlsx", {"LP1": sheet(1), "LP2": sheet(-2)}, 'sheet "LP2", line 5.*negative'),
    ],
)
def test_a_workbook_with_a_doubtful_sheet_is_refused(read, name, sheets, words):
    with pytest.raises(ReadError, match=words):
        read(workbook(sheets), name=name)


@pytest.mark.parametrize(
    ("name", "timeslot"),
    [
        *[(name, "01D") for name in ("LP25_01D_2026.csv", "lp25-2026 01d.csv", "01D_LP25.csv", "LP2501D.csv")],
        *[("LP25_0NR.csv", "0NR"), ("LP25_ST01.csv", "ST01")],
        *[(name, None) for name in ("LP25_24H.csv", "LP25_30m_01Dec.csv", "01D/LP25.csv")],
    ],
)
def test_a_timeslots_curve_is_never_taken_for_the_whole_profile(read, name, timeslot):
    assert curves(read(profile(["01/02/2023", *[1] * 48]), name=name)) == [("ROI", "25", timeslot, 1)]


@pytest.mark.parametrize("name", ["LP25_01D_01N.csv", "LP25_night.csv", "LP01D.csv"])
def test_a_name_that_leaves_the_timeslot_in_doubt_is_refused(read, name):
    with pytest.raises(ReadError, match="like LP25_01D_2026"):
        read(profile(["01/02/2023", *[1] * 48]), name=name)


def test_a_layout_may_name_other_timeslots(read, override):
    layouts = override("load_profiles", "|ST", "|EV1|ST")
    assert curves(read(profile(["01/02/2023", *[1] * 48]), layouts, "LP25_EV1.csv")) == [("ROI", "25", "EV1", 1)]


def test_the_same_bytes_are_a_repeat_only_under_a_name_for_the_same_curve(tmp_path):
    (tmp_path / "in").write_text(profile(["01/02/2023", *[1] * 48]))
    subject_of = read_file(tmp_path / "in", "LP25_01D.csv", load_layouts(None)).subject_of
    names = ["lp25 01d (1).csv", "LP25_01N.csv", "LP25.csv", "curve.csv"]
    assert [subject_of(name) == subject_of("LP25_01D.csv") for name in names] == [True, False, False, False]
