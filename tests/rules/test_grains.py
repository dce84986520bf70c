"""Runs the grain tests, which ordinary builds leave out, after both builds of the scenarios.

In the first, a full build, the tables that hold only a slice hold every scenario. The second has changes to list.
"""

from rules.harness import DELIVERIES, given
from shadowsettle.errors import ShadowsettleError
from shadowsettle.warehouse.builds.scope import LIVE
from shadowsettle.warehouse.project import dbt

OUTCOMES = []


def run_thorough_tests(settings):
    outcomes = {}
    OUTCOMES.append(outcomes)

    def note(event):
        if event.info.name == "NodeFinished":
            outcomes[event.data.node_info.node_name] = (event.data.node_info.node_status, event.data.run_result.message)

    project = dbt.Project(settings, LIVE)
    words = ["test", "--select", "tag:thorough,test_type:generic", "--no-write-json", "--no-populate-cache"]
    try:
        project.invoke(words, project.manifest, [note])
    except ShadowsettleError as error:  # Raising here would fail every other test of the scenarios too.
        outcomes["dbt"] = ("error", str(error))


for delivery in DELIVERIES:
    delivery.after_build.insert(0, run_thorough_tests)


@given
def band_given_twice(s):
    for _ in range(2):
        s.row(
            "time_bands",
            timeslot="TWICE",
            months="1-12",
            weekdays="1-7",
            from_time="08:00",
            to_time="09:00",
            clock="local",
        )


def test_every_model_has_the_grain_that_it_states(band_given_twice):
    failed = [each for outcomes in OUTCOMES for each in outcomes.items() if each[1][0] not in ("pass", "success")]
    assert not failed, failed
    assert [outcomes["grain_int_sheet_lines_line_id"][0] for outcomes in OUTCOMES] == ["pass", "pass"]


@given
def rate_given_twice(s):
    for timeslot, rate in (("", "1"), ("24H", "2")):
        s.rate("twice", rate, "MWh", scheme="GB_CFD", tariff="", timeslot=timeslot)


def test_a_blank_timeslot_and_24h_overlap_where_there_are_no_timeslots(rate_given_twice):
    marts = rate_given_twice.build.marts
    assert {row["fault"] for row in marts["reference_faults"] if "twice" in row["row_key"]} == {"overlap"}
    assert [row for row in marts["rates"] if row["charge"] == "twice"] == []
