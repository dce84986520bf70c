"""The demo's bills are worked out without the dbt models, which must find exactly what was planted in them."""

import csv
from collections import Counter
from dataclasses import astuple
from datetime import date
from decimal import Decimal
from fractions import Fraction
from io import StringIO

import pytest
from rich.console import Console

from shadowsettle.decisions import request_net_demand
from shadowsettle.demo.consumption import intervals
from shadowsettle.demo.duos_errors import SECOND_HALF, items
from shadowsettle.demo.duos_pricing import rounded
from shadowsettle.demo.emr_bills import ADDED_TO_TOTAL
from shadowsettle.demo.files import write_files
from shadowsettle.demo.load_profiles import day_or_night
from shadowsettle.demo.portfolio import LOST_DAY, Portfolio, days
from shadowsettle.demo.rates import VAT_RATE, duos_rate
from shadowsettle.demo.sem_bills import COMPONENTS, half_hours
from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.landing.steps import land
from shadowsettle.reports.explain import explain
from shadowsettle.reports.summary import print_summary
from shadowsettle.warehouse.builds.build import settle
from shadowsettle.warehouse.database.connection import connect
from test_cli import call


@pytest.fixture(scope="module")
def planted(module_settings, tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    errors = write_files(folder, scale=1, seed=7)
    land(module_settings, sorted(folder.iterdir()))
    request_net_demand(module_settings, "daily", date(2026, 12, 5))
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
            cause, variance, nullif(tariff_variance, 0), currency
        from marts.invoice_variances
        where not is_cancelled and (cause not in ('match', 'estimate') or tariff_variance <> 0)
        union all
        select invoice_number, null, null, null, null, 'estimate', open_variance, null, currency
        from marts.invoices
        where is_entered and open_variance is distinct from 0
        """,
    )
    assert Counter(found) == Counter(map(astuple, planted))


def site_of(trade):
    return next(site for site in Portfolio(1, 7) if site.trade == trade)


def last_record(trade):
    return list(items(site_of(trade)))[-1].record


def most_that_the_hotel_could_owe_by_day():
    """Its day energy as we have it, and the lost day's 15 hours at twice its MIC of 400 kVA."""
    hotel, lost = site_of("Hotel"), LOST_DAY["Hotel"]
    amount = 15 * 2 * 400 * duos_rate("DG6", "energy", "00D", lost)
    for day in set(days(*SECOND_HALF)) - {lost}:
        watts = sum(each.watts for each in intervals(hotel, day) if day_or_night(each.start) == "00D")
        amount += Fraction(watts, 4000) * duos_rate("DG6", "energy", "00D", day)
    return rounded(amount)


def planted_findings(planted):
    """The net amount of each account's findings of one kind and certainty. A whole invoice's are under its number."""
    amounts = Counter()
    for error in planted:
        if error.account is None:
            amounts[error.invoice_number, "invoice_total", "exact"] += error.variance
        elif error.charge != "vat":
            amounts[error.account, "charge", "exact"] += error.variance or 0
            amounts[error.account, "tariff", "exact"] += error.tariff_variance or 0
    (wrong,) = [each for each in half_hours(Portfolio(1, 7)) if (each.start.day, each.period) == (25, 36)]
    joined, misread, stranger = last_record("New build"), last_record("Maisonette"), last_record("Laundry")
    others = {
        ("CM-2610", "invoice_total", "exact"): ADDED_TO_TOTAL,
        # The meter operator's volume is to the kWh. What is left between that and ours is only rounding.
        ("SU_400901", "half_hour", "exact"): sum(
            wrong.billed_amount("initial", name) - wrong.amount(name, rounded(wrong.mwh, 3)) for name in COMPONENTS
        ),
        (site_of("Hotel").mprn, "charge", "at_least"): last_record("Hotel").amounts["energy", "00D"]
        - most_that_the_hotel_could_owe_by_day(),
        (site_of("Villa").mprn, "record_total", "exact"): Decimal(500),
        (site_of("Chalet").mprn, "adjustment", "query"): Decimal(120),
        (stranger.mprn, "not_ours", "query"): stranger.net,
        (joined.mprn, "not_supplied", "query"): sum(
            rounded(Fraction(joined.amounts["energy", timeslot]) * 15 / 31) for timeslot in joined.kwh
        ),
        (misread.mprn, "reading", "query"): rounded(
            100 * Fraction(misread.amounts["energy", "24H"]) / Fraction(misread.kwh["24H"])
        ),
    }
    return {key: amount for key, amount in amounts.items() if amount} | others


def test_the_findings_are_exactly_those_planted_and_of_every_kind(module_settings, planted):
    found = query(
        module_settings,
        "select coalesce(account, invoice_number), kind, certainty, sum(net_amount) from marts.findings "
        "group by 1, 2, 3",
    )
    assert {row[:3]: row[3] for row in found} == planted_findings(planted)
    assert len({row[1] for row in found}) == 9


def test_only_the_repaid_overcharge_is_credited_and_nothing_of_it_is_open(module_settings, planted):
    credited = query(module_settings, "select account, open_amount from marts.findings where credited_amount <> 0")
    assert credited == [(site_of("Studio").mprn, 0)]


def test_homes_come_from_their_messages(module_settings, planted):
    assert query(module_settings, "select count(distinct mprn) from raw.meter_points") == [(12 + 3,)]
    assert query(
        module_settings,
        "select right(mprn, 2), metering, duos_tariff, valid_from::text, valid_to::text from marts.meter_points "
        "where right(mprn, 2) in ('14', '15', '16', '39', '42') order by 1, 4",
    ) == [
        ("14", "interval", "DG1", "2026-10-16", None),  # a new connection
        ("15", "interval", "DG1", "2026-09-01", "2026-10-15"),
        ("15", "interval", "DG2", "2026-10-16", None),
        ("16", "interval", "DG1", "2026-09-01", None),  # this and the next have their meters exchanged
        ("39", "period", "DG2", "2026-09-01", None),
        ("42", "period", "DG1", "2026-09-01", "2026-10-20"),
    ]
    assert query(module_settings, "select * from marts.portfolio_differences") == []
    assert query(
        module_settings, "select distinct message_type from marts.messages where status = 'unused' order by 1"
    ) == [("110",), ("114",)]


def test_usage_factors_agree_with_the_profiles(module_settings, planted):
    differences = query(module_settings, "select difference_percent from marts.usage_factor_checks")
    assert len(differences) == 2 * 8 - 1  # two months of eight registers, less the withdrawn read
    assert all(abs(percent) < Decimal("0.1") for (percent,) in differences)  # a factor is rounded to a whole kWh


def test_nothing_is_stamped_after_the_middle_of_november(module_settings, planted):
    assert query(module_settings, "select max(market_timestamp) < '2026-11-15' from marts.messages") == [(True,)]
    assert query(module_settings, "select max(invoice_date) < '2026-11-15' from marts.invoices") == [(True,)]


def test_exactly_the_planted_gb_checks_fail(module_settings, planted):
    assert query(
        module_settings, "select invoice_number, line_number, check_name from marts.emr_findings order by 1, 2"
    ) == [
        ("CFD-2610", 101, "published_rate"),  # after two header lines, and the first day's two levies of 49 lines
        ("CM-2610", 2, "invoice_total"),
        ("CM-2610", 3, "published_total"),
    ]


def test_every_other_charge_agrees_to_the_cent(module_settings, planted):
    assert query(module_settings, "select distinct variance from marts.invoice_variances where cause = 'match'") == [
        (0,)
    ]


def test_every_scheme_has_a_bill(module_settings, planted):
    schemes = {"ROI_DUOS", "ROI_TUOS", "ROI_PSO", "NI_DUOS", "NI_TUOS", "NI_PSO", "NI_SSS", "NI_CCL"}
    found = query(module_settings, "select scheme from marts.invoices where invoiced_net > 0 and shadow_net > 0")
    assert {scheme for (scheme,) in found} == {*schemes, "SONI_SUPPLIER_TUOS", "GB_CFD", "GB_CM"}


def test_summary_leads_with_the_planted_money_in_each_currency(module_settings, planted):
    def headline(sign, amounts):
        over, under = sum(each for each in amounts if each > 0), -sum(each for each in amounts if each < 0)
        return f"Overcharged {sign}{over:,}, undercharged {sign}{under:,}"

    # These nets are the planted ones, by the test above. Of the euro bills, only DUoS states VAT.
    nets = query(
        module_settings,
        "select scheme, net_amount from marts.findings "
        f"where currency = 'EUR' and certainty <> 'query' and account is distinct from '{site_of('Studio').mprn}'",
    )
    euros = [net + (rounded(Fraction(net) * Fraction(VAT_RATE)) if scheme == "ROI_DUOS" else 0) for scheme, net in nets]
    pounds = [error.variance for error in planted if error.variance and error.currency == "GBP"]
    [(dairy,)] = query(module_settings, "select finding_id from marts.findings order by amount desc limit 1")
    console = Console(file=StringIO(), width=80)

    print_summary(module_settings, console)

    lines = console.file.getvalue().strip().splitlines()
    headlines = [line for line in lines if line.startswith("Overcharged")]
    assert headlines == [lines[0], headline("£", [*pounds, ADDED_TO_TOTAL])]
    assert lines[0] == headline("€", euros)
    for reason in ("data is missing", "accounts that are not ours", "adds up, but not confirmed"):
        assert any(reason in line for line in lines), reason
    assert lines[-1] == f"  shadowsettle explain {str(dairy)[:8]}"


@pytest.mark.parametrize(
    ("invoice", "line", "words"),
    [
        ("T-2610", 4, "overcharged by €2,700.00"),
        ("T-2610", 4, "Loss factors of code MV"),
        ("T-2610", 16, "M = 1800 kVA x 0.95 = 1.71 MW"),
        ("T-2610", 28, "The energy above 300 kVA x 0.95 = 285 kW"),
        ("T-2610", 31, "Supplier unit SU_400901"),
        ("ND-2610", 5, "Rate: a shipped default, published by HMRC, to 2027-03-31"),
        ("PSO-2610", None, "Result: overcharged by €612.10."),  # 11 days after a site left: 1,500 x 1.15 x 11 / 31
        ("PSO-2610", None, "30 accounts: 904 days x 2.4 per month / 31 = 69.987"),  # 28 x 31, and 16 and 20
        ("CCL-2610", None, "Rate: a shipped default, published by HMRC, to 2027-03-31"),
        ("SSS-2610", None, "the tier from 40,000 up"),
        ("SONI-2610", None, "Volumes are those of the statement initial."),
        ("CFD-2610", 101, "Line 101, published_rate: stated 5.412, expected 5.214"),
        ("CM-2610", 3, "overcharged by £168.86"),  # (8,452,000 - 8,100,000) x 58,200 / 10,110,000 / 12
    ],
)
def test_explain_gives_the_working_of_each_scheme(module_settings, planted, invoice, line, words):
    assert words in " ".join(explain(module_settings, invoice, line).split())


def test_explain_lists_no_meters_for_a_supplier_unit_and_no_accounts_for_a_levy(module_settings, planted):
    assert "Our meter data" not in explain(module_settings, "T-2610", 31)
    assert "100000000" not in explain(module_settings, "PSO-2610")
    with pytest.raises(ShadowsettleError, match="no line numbers"):
        explain(module_settings, "PSO-2610", 1)


def test_summary_names_the_withdrawn_read_that_is_still_billed(module_settings, planted):
    console = Console(file=StringIO(), width=80)
    print_summary(module_settings, console)
    table = " ".join(console.file.getvalue().split()).partition("still billed (1 of 1)")[2]
    assert "10000000041 2026-10-31 770102" in table  # the bungalow


def test_only_live_reads_give_usage_factors(module_settings, planted):
    assert query(
        module_settings, "select distinct mprn, status from marts.meter_reads where status <> 'live' order by 1"
    ) == [
        ("10000000040", "superseded"),
        ("10000000041", "withdrawn"),
    ]
    with_factors = query(
        module_settings, "select distinct mprn from marts.usage_factors where valid_from = '2026-11-01' order by 1"
    )
    assert with_factors == [(f"100000000{number}",) for number in (37, 38, 39, 40)]


def test_net_demand_is_the_one_worked_out_meter_by_meter(module_settings, planted):
    found = query(
        module_settings,
        "select internal_status, internal_mwh from marts.net_demand where statement = 'initial' "
        "and supplier_unit = 'SU_400901' order by interval_start",
    )
    for (status, mwh), expected in zip(found, half_hours(Portfolio(1, 7)), strict=True):
        if expected.start.day == 24:  # the hotel's data never came
            assert status == "partial"
        else:
            assert status == "ok" and abs(Fraction(mwh) - expected.mwh) < Fraction(2, 10**6)


def test_only_the_overbilled_half_hour_of_the_newest_statement_is_a_finding(module_settings, planted):
    found = "select distinct invoice_number, statement, period_start, period from marts.findings where scheme = 'SEM'"
    assert query(module_settings, found) == [("SEM-2026-43", "initial", date(2026, 10, 25), 36)]


def sem(settings, words, *columns):
    done = call(settings, "sem", "--csv", *words.split())
    assert done.returncode == 0, done.stderr
    return [tuple(row[column] for column in columns) for row in csv.DictReader(done.stdout.splitlines())]


INDICATIVE, INITIAL = ("indicative", "2026-10-23", "20"), ("initial", "2026-10-25", "36")


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("--internal 1", [INITIAL]),
        ("--internal 1 --statement all", [INDICATIVE, INITIAL]),
        ("--internal 1 --statement indicative", [INDICATIVE]),
        ("--internal 1 --statement all --from 2026-10-24 --to 2026-10-25", [INITIAL]),
        ("--internal 1 --pir 1", []),  # the statement is true to its determinants
        ("--volumes --operator 50", [INITIAL]),  # the true volume is exactly half of the billed one
        ("--volumes --operator 50.01", []),
    ],
)
def test_sem_shows_the_half_hours_that_reach_every_tolerance(module_settings, planted, words, expected):
    words = f"--by half-hour --component cimp {words}"
    assert sem(module_settings, words, "statement", "settlement_date", "period") == expected


def test_sem_days_add_up_to_the_invoice(module_settings, planted):
    total = sum(each.billed_amount("initial", "CIMB") for each in half_hours(Portfolio(1, 7)))
    days = sem(module_settings, "--by day --component CIMB", "statement_amount")
    (invoice,) = sem(module_settings, "--component CIMB", "invoice_amount", "statement_amount", "internal_difference")
    assert sum(Decimal(amount) for (amount,) in days) == total
    assert invoice == (str(total), str(total), "")

    table = call(module_settings, "sem", "--component", "CIMB").stdout
    assert "SEM-2026-43" in table and f"€{total:,}" in table and "partial" in table


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("sem --statement inital", "There are: best_available, indicative, initial."),
        ("sem --volumes --pir 1", "compared with the PIR's"),
        ("sem --internal nan", "zero or more"),
        ("review SU_400901 initial 2026-10-24 49 interval", "There is no net demand for"),
    ],
)
def test_wrong_sem_usage_says_why(module_settings, planted, words, message):
    done = call(module_settings, *words.split())
    assert done.returncode == 2 and message in done.stderr


def test_review_flag_shows_without_a_build_until_it_is_cleared(module_settings, planted):
    review = ["review", "SU_400901", "initial", "2026-10-25", "36", "interval"]
    call(module_settings, *review, "--note", "Counted twice")
    assert "already" in call(module_settings, *review).stdout
    assert query(module_settings, "select period, note from marts.sem_reviews") == [(36, "Counted twice")]
    assert sem(module_settings, "--by half-hour --component CIMP --internal 1", "under_review") == [("interval",)]

    call(module_settings, *review, "--undo")
    assert query(module_settings, "select from marts.sem_reviews") == []


def test_requested_day_gets_net_demand_and_is_recorded_once(module_settings, planted):
    assert not request_net_demand(module_settings, "daily", date(2026, 12, 5))
    assert query(module_settings, "select count(*) from ops.decisions where ops_table = 'net_demand_requests'") == [
        (1,)
    ]
    assert query(
        module_settings,
        "select statement, internal_status, count(*) from marts.net_demand "
        "where settlement_date = '2026-12-05' and supplier_unit = 'SU_400901' group by 1, 2",
    ) == [("latest", "partial", 48)]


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
