"""Random files, corrections and decisions, settled step by step, give the marts of one full build of them all.

The full build has a database of its own, and gets the messages and bills in another order. Only copies of an invoice
with equal stamps keep theirs, because the later received wins.
SHADOWSETTLE_TEST_SEED=7 tries other stories. `stories/sequence.py` says how they are made.
"""

import os
import random
from collections import Counter
from dataclasses import dataclass

import pytest
from psycopg.sql import SQL, Identifier

from databases import fresh_settings
from rules.harness import expect, given, read_marts
from rules.scenario import MON, TUE
from rules.stories.sequence import make_sequence
from shadowsettle.decisions._files import withdraw_file
from shadowsettle.landing._overruling.invoices import contests
from shadowsettle.landing.steps import land, receive
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.database.connection import connect

SEED = int(os.environ.get("SHADOWSETTLE_TEST_SEED", "1"))
OF_THE_RUN = ("file_id", "build_id", "_at")  # the ends of the names of columns that say when and in what order
TABLES_BY_STORY = (
    *("meter_points", "meters", "calendar", "loss_factors", "entered_invoices", "gb_demand"),
    *("determinants", "positions", "prices", "sem_statements", "sem_invoices"),
)
TIED_BILLS = """
    select file_name from ops.files join ops.invoice_copies() as own using (file_id)
    join ops.invoice_copies() as other using (scheme, sender, invoice_number, issued_at)
    where other.file_id < own.file_id
"""
MARTS_THAT_MATTER = """
    account_variances accruals aggregate_exceptions daily_loss_factors daily_profile_shares emr_check_coverage
    emr_daily_levy emr_findings emr_lines gb_estimates generation_variances interval_days interval_values
    invoice_summary invoice_variances invoices message_exceptions meter_points meter_reads meters net_demand
    net_demand_movements net_demand_variances network_estimates operator_aggregates pricing_details profiled_demand
    rates read_messages recipients sem_daily_variances sem_estimates sem_invoice_variances sem_variances statements
    usage_factor_versions meter_exchanges meter_point_values portfolio_differences portfolio_messages unused_messages
    profile_checks usage_factor_checks findings invoice_positions unconfirmed_amounts headlines lacking_meter_points
"""


@dataclass
class Stepwise:
    settings: Settings
    stories: list
    references: list  # for each step, the files whose order matters: the later of two wins
    others: list
    builds: list
    marts: dict


@pytest.fixture(scope="module")
def stepwise(module_settings, tmp_path_factory):
    print(f"SHADOWSETTLE_TEST_SEED={SEED}")
    steps, stories = make_sequence(SEED)
    folder = tmp_path_factory.mktemp("steps")
    references, others, builds = [], [], []
    for number, step in enumerate(steps):
        step.tables = {f"{number}_{name}": rows for name, rows in step.tables.items()}
        paths = step.write(folder / str(number))
        land(module_settings, paths)
        with connect(module_settings) as connection:
            assert not connection.execute("select file_name, reason from ops.files where state <> 'loaded'").fetchall()
            in_order = {*step.tables, *(name for (name,) in connection.execute(TIED_BILLS))}
        references.append([path for path in paths if path.name in in_order or "LP" in path.name])
        others += [path for path in paths if path not in references[-1]]
        builds.append(settle(module_settings))
        for decide in step.after_build:
            decide(module_settings)
    return Stepwise(module_settings, stories, references, others, builds, read_marts(module_settings))


def settled_at_once(stepwise, settings, without=()):
    shuffled = random.Random(SEED).sample(stepwise.others, len(stepwise.others))
    for paths in (*(shuffled[lot::5] for lot in range(5)), *stepwise.references):
        receive(settings, [path for path in paths if path.name not in without])
    land(settings, [])
    copy_decisions(stepwise.settings, settings)
    assert settle(settings).is_full
    return read_marts(settings)


def copy_decisions(source, target):
    """Making them again would need marts, and so a build before the full one."""
    with connect(source) as reader, connect(target) as writer:
        tables = [table for (table,) in reader.execute("select distinct ops_table from ops.decisions")]
        for table in (Identifier("ops", name) for name in ("decisions", *tables)):
            with (
                reader.cursor().copy(SQL("copy {} to stdout").format(table)) as rows,
                writer.cursor().copy(SQL("copy {} from stdin").format(table)) as copy,
            ):
                for row in rows:
                    copy.write(row)
        writer.execute("update ops.decisions set build_id = null")


def comparable(rows, without=()):
    columns = [column for row in rows[:1] for column in row if not column.endswith(OF_THE_RUN + without)]
    cells = ([row[column] for column in columns] for row in rows)
    return columns, Counter(tuple(repr(v) if isinstance(v, list | dict) else v for v in row) for row in cells)


def differences(mart, in_steps, at_once):
    without = ("reason",) if mart == "files" else ()  # A file's reason tells which others it met when it came.
    (columns, found), (same_columns, expected) = comparable(in_steps, without), comparable(at_once, without)
    for side, rows in (("in steps", found - expected), ("at once", expected - found)):
        if rows:
            yield f"{mart} has {rows.total()} rows only when built {side}:"
        for row in sorted(rows, key=str)[:3]:
            yield "    " + " ".join(f"{name}={v}" for name, v in zip(columns or same_columns, row, strict=True))


def assert_equal(stepwise, in_steps, at_once):
    assert in_steps.keys() == at_once.keys()
    found = [line for mart in sorted(at_once) for line in differences(mart, in_steps[mart], at_once[mart])]
    if found:
        told = [f"Story {s.number}, {s.day}, {s.jurisdiction}: {', '.join(s.told)}" for s in stepwise.stories]
        pytest.fail("\n".join([f"SHADOWSETTLE_TEST_SEED={SEED}", *found, *told]), pytrace=False)


def test_marts_built_in_steps_equal_those_of_one_full_build(stepwise, server_url, tmp_path):
    with fresh_settings(server_url, tmp_path) as settings:
        at_once = settled_at_once(stepwise, settings)

    assert_equal(stepwise, stepwise.marts, at_once)


def test_withdrawn_files_are_as_if_they_had_never_come_until_that_is_undone(stepwise, server_url, tmp_path):
    """Some messages and bills go, and the later copies of the tables that reach only the stories that they name."""
    paths = random.Random(SEED).sample(stepwise.others, len(stepwise.others) // 25)
    paths += [path for paths in stepwise.references[1:] for path in paths if path.stem[2:] in TABLES_BY_STORY]
    names = [path.name for path in paths]
    with fresh_settings(server_url, tmp_path) as settings:
        never_came = settled_at_once(stepwise, settings, without=set(names))
    with connect(stepwise.settings) as connection:
        file_ids = connection.execute("select file_id from ops.files where file_name = any(%s)", [names]).fetchall()

    assert comparable(never_came["invoice_variances"]) != comparable(stepwise.marts["invoice_variances"])
    for undo, expected in ((False, never_came), (True, stepwise.marts)):
        for (file_id,) in file_ids:
            withdraw_file(stepwise.settings, "analyst", file_id, undo=undo)
        assert not settle(stepwise.settings).is_full
        assert_equal(stepwise, read_marts(stepwise.settings) | {"files": expected["files"]}, expected)


def test_the_later_builds_redo_only_a_part(stepwise):
    assert [build.is_full for build in stepwise.builds] == [True, False, False, False]
    assert 0 < len(stepwise.builds[-1].models) < len(stepwise.builds[0].models)
    assert len({row["settled_at"] for row in stepwise.marts["invoices"]}) >= 3


def test_the_stories_reach_every_kind_of_result(stepwise):
    def seen(mart, column):
        return {row[column] for row in stepwise.marts[mart]}

    assert not [mart for mart in MARTS_THAT_MATTER.split() if not stepwise.marts[mart]]
    assert not stepwise.marts["reference_faults"]
    assert seen("meter_reads", "status") == {"live", "superseded", "withdrawn"}
    assert seen("portfolio_messages", "status") >= {"accepted", "cancelled", "withdrawn", "exception"}
    assert seen("meter_points", "source") == {"typed", "messages"}
    assert seen("invoice_variances", "determinant_status") >= {"ok", "partial", "missing"}
    assert seen("invoice_variances", "is_cancelled") == {True, False}
    assert seen("net_demand", "internal_status") == {"ok", "partial"}
    for column in ("internal_interval_mwh", "internal_profiled_mwh", "operator_mwh", "statement_mwh"):
        assert any(seen("net_demand", column)), column
    priced = {row["scheme"] for row in stepwise.marts["invoice_variances"] if row["shadow_amount"]}
    assert priced == {
        *("ROI_DUOS", "ROI_TUOS", "ROI_PSO", "NI_DUOS", "NI_TUOS", "NI_PSO", "SONI_SUPPLIER_TUOS", "GB_CFD", "GB_CM")
    }


def test_a_load_and_a_build_agree_on_the_file_that_gives_each_invoice(stepwise):
    with connect(stepwise.settings) as connection:
        names = dict(connection.execute("select file_id, file_name from ops.files").fetchall())
        copies = connection.execute("select file_id, invoice_number, scheme from ops.invoice_copies()").fetchall()
        lost = {(each.file_id, each.invoice_number) for each in contests(connection, list(names)) if not each.is_won}
    standing = {(names[file_id], number, scheme) for file_id, number, scheme in copies if (file_id, number) not in lost}
    schemes = {scheme for file_id, number, scheme in copies if (file_id, number) in lost}
    assert schemes == {"ROI_DUOS", "ROI_TUOS", "NI_DUOS", "NI_TUOS", "GB_CFD", "GB_CM"}
    built = {(row["file_name"], row["invoice_number"], row["scheme"]) for row in stepwise.marts["invoices"]}
    assert standing == {each for each in built if each[2] in schemes}


def test_published_views_read_nothing_that_a_build_empties_or_drops(stepwise):
    query = "select distinct table_schema from information_schema.view_table_usage where view_schema = 'marts'"
    with connect(stepwise.settings) as connection:
        assert {schema for (schema,) in connection.execute(query)} <= {"marts", "raw", "ops"}


def test_no_history_is_in_a_table_that_a_crash_would_empty(stepwise):
    query = """
        select kept.relpersistence, count(*) from pg_class as kept
        join pg_class as noted on noted.relname = kept.relname || '__changes' and noted.relnamespace = kept.relnamespace
        group by 1
    """
    with connect(stepwise.settings) as connection:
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


@given
def corrected(s):
    s.site()
    s.rate("energy", "0.10", "kWh")
    s.intervals(MON, 4)
    s.bill(s.record(energy={"24H": (192, "19.20")}))
    s.later()
    s.intervals(TUE, 4)
    s.rate("energy", "0.20", "kWh", valid_from=TUE)


def test_late_data_and_a_corrected_rate_price_a_line_again(corrected):
    expect(corrected.line("energy", first=True), cause="missing_data")
    expect(corrected.line("energy"), shadow_amount="28.80")  # 96 x 0.10 + 96 x 0.20
