"""The demo's bills are worked out without the dbt models, which must find exactly what was planted in them."""

from collections import Counter
from dataclasses import astuple
from io import StringIO

import pytest
from rich.console import Console

from shadowsettle.demo.files import write_files
from shadowsettle.errors import UsageError
from shadowsettle.landing.steps import land
from shadowsettle.reports.summary import print_summary
from shadowsettle.warehouse.build import settle
from shadowsettle.warehouse.connection import connect


@pytest.fixture(scope="module")
def planted(module_settings, tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    errors = write_files(folder, scale=1, seed=7)
    land(module_settings, sorted(folder.iterdir()))
    settle(module_settings)
    return errors


def query(settings, text):
    with connect(settings) as connection:
        return connection.execute(text).fetchall()


def test_every_file_and_message_is_accepted(module_settings, planted):
    assert query(module_settings, "select distinct state from marts.files") == [("loaded",)]
    assert query(module_settings, "select exception, detail from marts.message_exceptions") == []


def test_exactly_the_planted_errors_are_found(module_settings, planted):
    found = query(
        module_settings,
        """
        select invoice_number, line_number, account, charge, nullif(timeslot, ''),
            cause, variance, nullif(tariff_variance, 0)
        from marts.invoice_variances
        where not is_cancelled and (cause <> 'match' or tariff_variance <> 0)
        """,
    )
    assert Counter(found) == Counter(map(astuple, planted))


def test_every_other_charge_agrees_to_the_cent(module_settings, planted):
    assert query(module_settings, "select distinct variance from marts.invoice_variances where cause = 'match'") == [
        (0,)
    ]


def test_summary_leads_with_the_planted_money(module_settings, planted):
    variances = [error.variance for error in planted if error.variance]
    over, under = sum(v for v in variances if v > 0), -sum(v for v in variances if v < 0)
    console = Console(file=StringIO(), width=80)

    print_summary(module_settings, console)

    lines = console.file.getvalue().strip().splitlines()
    assert lines[0] == f"Overcharged €{over:,}, undercharged €{under:,}"
    assert any("meter data is missing" in line for line in lines)
    assert any("the MPRN is not in our meter points" in line for line in lines)
    assert lines[-1] == "  shadowsettle explain 770102 2"  # the dairy, billed for nearly twice its day energy


def test_summary_names_the_withdrawn_read_that_is_still_billed(module_settings, planted):
    console = Console(file=StringIO(), width=80)
    print_summary(module_settings, console)
    table = " ".join(console.file.getvalue().split()).partition("still billed (1 of 1)")[2]
    assert "10000000041 2023-10-31 770102" in table  # the bungalow


def test_only_live_reads_give_usage_factors(module_settings, planted):
    assert query(
        module_settings, "select distinct mprn, status from marts.meter_reads where status <> 'live' order by 1"
    ) == [
        ("10000000040", "superseded"),
        ("10000000041", "withdrawn"),
    ]
    with_factors = query(module_settings, "select distinct mprn from marts.usage_factors order by 1")
    assert with_factors == [(f"100000000{number}",) for number in (37, 38, 39, 40)]


def test_seed_decides_the_bytes(tmp_path):
    def written(name, seed):
        write_files(tmp_path / name, seed=seed)
        return {path.name: hash(path.read_bytes()) for path in (tmp_path / name).iterdir()}

    assert written("a", 1) == written("b", 1) != written("c", 2)


def test_each_step_of_the_scale_plants_every_cause_that_duos_can_show(tmp_path):
    errors = write_files(tmp_path, scale=2)
    causes = {
        "quantity",
        "rate",
        "duplicate",
        "overlap",
        "cancellation",
        "missing_data",
        "not_settled",
        "passed_through",
    }
    for cause in causes:
        assert len({error.account for error in errors if error.cause == cause}) >= 2, cause


def test_scale_below_one_is_wrong_usage(tmp_path):
    with pytest.raises(UsageError, match="scale must be 1 or more"):
        write_files(tmp_path, scale=0)
