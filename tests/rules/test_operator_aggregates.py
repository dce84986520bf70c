"""Which statement an aggregated message belongs to, and how it compares with our own figures."""

from decimal import Decimal

from rules.harness import expect, given_a_unit
from rules.scenario import MON, THU, TUE, WED, nov


@given_a_unit
def resettled(s):
    s.register()
    s.aggregate(596, -1, run=10)
    s.aggregate(596, -2, sent="2023-11-11")
    s.aggregate(591, 100, profiles={"01": 60, "02": 40})
    s.aggregate(595, 200)
    s.aggregate(592, 50)
    s.aggregate(598, 10, GeneratorID=f"{s.generator}A")
    s.aggregate(598, 20, GeneratorID=f"{s.generator}B")
    s.aggregate(596, -3, run=30, sent="2024-02-28")
    s.determinant("1.5", "indicative", periods=(1, 2))
    s.determinant("2.5")
    s.later()
    s.aggregate(596, -9, sent="2023-11-10")
    s.aggregate(596, -4, run=50, sent="2024-05-15")
    s.aggregate(596, -5, run=50, sent="2024-05-16")
    s.aggregate(595, 300, run=40, sent="2024-11-28")


def test_revisions_are_numbered_in_order_of_publication(resettled):
    found = {row["statement"]: row["run"] for row in resettled.rows("statements", settlement_date=nov(6))}
    found.pop("latest", None)
    revisions = {"revision_1": "M+4", "revision_2": "ADHOC", "revision_3": "ADHOC", "revision_4": "M+13"}
    assert found == {"indicative": "D+1", "initial": "D+4"} | revisions


def test_calendar_may_name_the_statement(resettled):
    assert {row["statement"] for row in resettled.own("net_demand", day=THU)} == {"revision_2", "latest"}


def test_parts_are_in_mwh_with_demand_positive_and_the_net_is_the_596(resettled):
    expect(
        resettled.half_hour("initial", first=True),
        operator_profiled_mwh="0.2",
        operator_interval_mwh="0.45",  # 2 x 200 + 50 kWh
        operator_generation_mwh="-0.06",
        operator_mwh="2",
        statement_mwh="2.5",
    )


def test_operators_net_is_checked_against_its_own_parts(resettled):
    row = resettled.half_hour("initial", mart="net_demand_variances")
    expect(row, operator_parts_mwh="0.59", operator_parts_variance_mwh="-1.41", operator_parts_variance_percent="-70.5")


def test_later_stamp_counts_whatever_the_order_of_loading(resettled):
    expect(resettled.half_hour("initial"), operator_mwh="2")


def test_ad_hoc_message_belongs_to_the_first_run_published_on_or_after_its_date(resettled):
    assert [resettled.half_hour(f"revision_{n}")["operator_mwh"] for n in (1, 2, 3, 4)] == [3, 4, 5, None]


def test_latest_takes_each_column_from_the_newest_statement_that_has_it(resettled):
    expect(resettled.half_hour(first=True), operator_mwh="3", operator_statement="revision_1")
    expect(
        resettled.half_hour(),
        operator_profiled_mwh="0.2",
        operator_interval_mwh="0.6",
        operator_mwh="5",
        operator_statement="revision_3",
        statement_mwh="2.5",
        market_statement="initial",
    )


def test_latest_does_not_fill_a_days_gaps_from_an_older_statement(resettled):
    expect(resettled.half_hour(period=2), statement_mwh=None)


@given_a_unit
def waiting(s):
    s.register()
    s.aggregate(596, -7, run=50, day=WED, sent="2024-05-01")
    s.aggregate(595, 1, run=50, day=WED, sent="2024-05-16")


def test_message_waits_until_the_calendar_has_its_run(waiting):
    def exceptions(first):
        return sorted(
            (row["message_type"], row["exception"]) for row in waiting.own("aggregate_exceptions", first, WED)
        )

    assert exceptions(first=True) == [("595", "no_calendar_entry"), ("596", "no_calendar_entry")]
    assert exceptions(first=False) == [("595", "no_calendar_entry")]
    expect(waiting.half_hour(day=WED, first=True), operator_mwh=None)
    expect(waiting.half_hour("revision_1", day=WED), operator_mwh="7")


@given_a_unit
def stranger(s):
    s.aggregate(596, -7)
    s.later()
    s.register()


def test_message_waits_until_its_unit_is_known(stranger):
    assert [row["exception"] for row in stranger.own("aggregate_exceptions", first=True)] == ["unknown_supplier_unit"]
    assert stranger.own("net_demand", first=True) == stranger.own("aggregate_exceptions") == []
    expect(stranger.half_hour("initial"), operator_mwh="7", internal_mwh="0", internal_status="ok")


@given_a_unit
def northern(s):
    s.register("NI")
    s.generator_site()
    s.exports(MON, 120, minutes=30)
    s.northern_aggregates(
        ("I", "N", "Y", "T011", 100),
        ("I", "N", "Y", "T012", 20),
        ("I", "N", "N", "T011", 999),
        ("I", "H", "Y", "T101", 300),
        ("E", "H", "Y", "T101", 50),
    )


def test_northern_rows_add_up_without_those_that_lack_losses(northern):
    parts = {"operator_profiled_mwh": "0.12", "operator_interval_mwh": "0.3", "operator_generation_mwh": "-0.05"}
    expect(northern.half_hour("initial", 48), operator_mwh="0.37", **parts)


def test_northern_rows_are_shown_as_sent(northern):
    assert [row["sent_value"] for row in northern.own("operator_aggregates", tariff="T012")] == [20] * 48


def test_northern_generation_is_compared_by_unit_and_half_hour(northern):
    rows = northern.own("generation_variances", statement="initial")
    assert len(rows) == 48
    expect(rows[0], generator_id=None, internal_mwh="-0.06", operator_mwh="-0.05", variance_mwh="-0.01")


@given_a_unit
def compared(s):
    s.register(loss_factor="1.1")
    s.load_profile()
    s.profiled_site()
    s.usage(100_000)
    s.turn_to(1)
    s.generator_site()
    s.exports(MON, 40, at={1: 80})
    s.aggregate(591, 2, profiles={s.profile: 2})
    s.aggregate(591, 2, run=10, profiles={s.profile: 2})
    s.aggregate(598, 11, GeneratorID=s.generator)


def test_each_part_is_compared_with_the_operators(compared):
    expect(
        compared.half_hour("initial", mart="net_demand_variances"),
        profiled_variance_mwh="0.0004",
        profiled_variance_percent="10",
        generation_variance_mwh="-0.011",
        interval_variance_mwh=None,
        net_variance_mwh=None,
    )


def test_partial_day_is_not_compared(compared):
    expect(compared.half_hour("indicative", mart="net_demand_variances"), profiled_variance_mwh=None)


def test_profiled_demand_is_compared_by_profile(compared):
    row = compared.half_hour("initial", mart="profiled_demand")
    expect(row, load_profile=compared.profile, internal_mwh="0.0044", operator_mwh="0.004", variance_mwh="0.0004")


def test_generation_is_compared_by_generator_and_quarter_hour(compared):
    rows = compared.own("generation_variances", statement="initial", generator_id=compared.generator)
    variances = [row["variance_mwh"] for row in sorted(rows, key=lambda row: row["interval_start"])]
    assert variances == [0, Decimal("-0.011"), *[0] * 94]


@given_a_unit
def mapped(s):
    s.register()
    s.meter_point()
    s.meter(generator_id=f"{s.generator}A", valid_to=MON)
    s.meter(generator_id=f"{s.generator}B", valid_from=MON, serial_number="2")
    s.turn_to(1)
    s.meter_point()
    s.meter(generator_id=f"{s.generator}C", valid_to=MON)
    s.meter(generator_id=f"{s.generator}D", valid_from=TUE, serial_number="2")
    s.turn_to(2)
    s.generator_site()
    s.turn_to(3)
    s.generator_site()
    s.later()
    s.meter_point(supplier_unit="SU_400951")


def test_generator_mapping_faults_need_an_overlap_in_time(mapped):
    def faults(point, first=False):
        rows = mapped.rows("generator_mapping_faults", first, mprn=mapped.mprn_of(point))
        return sorted((row["generator_id"].removeprefix(mapped.generator), row["fault"]) for row in rows)

    assert faults(0) == [("A", "several_generators"), ("B", "several_generators")]
    assert faults(1) == faults(2, first=True) == []
    assert faults(2) == faults(3) == [("", "several_supplier_units")]
