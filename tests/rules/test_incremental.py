"""An incremental build equals a full one. Every collected scenario's later files take part."""

from collections import Counter

from rules.harness import expect, given, read_marts
from rules.scenario import MON, TUE
from shadowsettle.warehouse.build import settle
from shadowsettle.warehouse.connection import connect


@given
def corrected(s):
    s.site()
    s.rate("energy", "0.10", "kWh")
    s.intervals(MON, 4)
    s.bill(s.record(energy={"24H": (192, "19.20")}))
    s.later()
    s.intervals(TUE, 4)
    s.rate("energy", "0.20", "kWh", valid_from=TUE)


def comparable(rows):
    return Counter(
        tuple(
            (column, repr(v) if isinstance(v, list | dict) else v)
            for column, v in row.items()
            if column != "settled_at"
        )
        for row in rows
    )


def test_incremental_build_equals_a_full_rebuild(corrected):
    build = corrected.build
    expect(corrected.line("energy", first=True), cause="missing_data")
    expect(corrected.line("energy"), shadow_amount="28.80")  # 96 x 0.10 + 96 x 0.20

    settle(build.settings, full=True)

    with connect(build.settings) as connection:
        were_full = connection.execute("select since_build_id = 0 from ops.builds order by build_id").fetchall()
    assert were_full == [(True,), (False,), (True,)]
    rebuilt = read_marts(build.settings)
    assert rebuilt.keys() == build.marts.keys()
    for mart, rows in rebuilt.items():
        assert comparable(build.marts[mart]) == comparable(rows), mart


def test_published_views_read_nothing_that_a_build_empties_or_drops(corrected):
    query = "select distinct table_schema from information_schema.view_table_usage where view_schema = 'marts'"
    with connect(corrected.build.settings) as connection:
        assert {schema for (schema,) in connection.execute(query)} <= {"marts", "raw", "ops"}


def test_no_history_is_in_a_table_that_a_crash_would_empty(corrected):
    query = """
        select kept.relpersistence, count(*) from pg_class as kept
        join pg_class as noted on noted.relname = kept.relname || '__changes' and noted.relnamespace = kept.relnamespace
        group by 1
    """
    with connect(corrected.build.settings) as connection:
        assert dict(connection.execute(query).fetchall()).keys() == {"p"}


@given
def sent_again(s):
    s.site()
    s.rate("standing", "1.50", "day")
    s.bill(s.record(standing="3.00"))
    s.later()
    s.bill(s.record(standing="3.00"), issued="20231201170000")
    s.rate("standing", "9", "day", valid_from="2023-11-07", valid_to="2023-11-01", withdrawn="true")


def test_an_unchanged_line_of_an_invoice_sent_again_names_the_new_file(sent_again):
    line = sent_again.line("standing")
    assert line["file_name"] == sent_again.totals()["file_name"] != sent_again.line("standing", first=True)["file_name"]


def test_a_withdrawn_row_that_runs_backwards_takes_nothing_back(sent_again):
    expect(sent_again.line("standing"), shadow_amount="3.00")  # 2 x 1.50
