import pytest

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
