"""Which GB lines are confirmed, and the findings and positions that they give."""

from decimal import Decimal

import pytest

from rules.flows import levy
from rules.harness import expect, given_a_party

# The published interim rate is 5 in the last quarter of 2024. Our demand of 2 MWh a half-hour is 96 MWh a day.
DAY, NEXT_DAY = "20241104", "20241105"


def position(s, bill=1, first=False):
    """The invoice's stated, confirmed, finding and unconfirmed amounts."""
    row = s.only("invoice_positions", first, invoice_number=s.invoice(bill))
    return [row[f"{part}_amount"] for part in ("stated", "confirmed", "finding", "unconfirmed")]


def found(s, bill=1, first=False):
    return s.rows("findings", first, invoice_number=s.invoice(bill))


@given_a_party
def levies(s):
    s.demand("2024-11-04", "II", 2)
    s.demand("2024-03-04", "II", 2)
    s.cfd(
        levy("II", 96, "480.00", "480.00", DAY),
        levy("II", 96, "480.00", "480.00", NEXT_DAY),
        levy("II", 96, "4800.00", "4800.00", rate=50),
        total="5860.00",
    )
    s.later()
    s.demand("2024-11-05", "II", 2)


def test_a_levy_needs_both_our_demand_and_the_published_rate(levies):
    both, no_demand, no_rate = (levies.line("interim_levy", line=n, first=True) for n in (3, 4, 5))
    expect(both, cause="match", is_confirmed=True, confirmed_by=None)
    expect(no_demand, cause="match", is_confirmed=False)
    assert no_demand["confirmed_by"] == "Load our GB demand for the day and its settlement run."
    expect(no_rate, cause="match", is_confirmed=False, confirmed_by="Load the published rate for the day.")


def test_a_header_above_its_lines_is_a_finding(levies):
    (finding,) = found(levies)
    expect(finding, kind="invoice_total", certainty="exact", account=None, vat_amount=None, amount="100.00")
    expect(finding, billed_amount="5860.00", our_amount="5760.00")


def test_demand_that_comes_later_confirms_its_levy(levies):
    assert position(levies, first=True) == [5860, 480, 100, 5280]
    assert position(levies) == [5860, 960, 100, 4800]
    reason = levies.only("unconfirmed_amounts", invoice_number=levies.invoice())
    expect(reason, reason="self_checked", line_count=1, amount="4800.00")


@given_a_party
def carried_on(s):
    """The first run bills 30 too much. The second takes off only the 500 that was due, so the 30 stays."""
    s.cfd(levy("II", 100, "530.00", "530.00", DAY), total="530.00")
    s.later()
    s.demand("2024-11-04", "SF", "2.5")
    s.cfd(levy("SF", 120, "600.00", "100.00", DAY), bill=2, total="100.00")


def test_an_error_that_a_rerun_carries_on_is_one_finding_throughout(carried_on):
    (before,), (after,) = found(carried_on, first=True), found(carried_on, 2)
    expect(before, kind="charge", cause="arithmetic", amount="30.00", account=carried_on.party)
    expect(after, cause="previously_billed", amount="30.00", finding_id=before["finding_id"])
    assert found(carried_on) == []


def test_a_confirmed_run_bears_out_the_runs_before_it(carried_on):
    assert position(carried_on, first=True) == [530, 0, 30, 500]
    assert [position(carried_on, bill) for bill in (1, 2)] == [[530, 530, 0, 0], [100, 70, 30, 0]]  # 530 + 70 is 600


@given_a_party
def never_checked(s):
    s.cfd(levy("II", 100, "500.00", "500.00"), total="500.01")
    s.cfd(levy("SF", 110, "550.00", "50.00"), bill=2, total="50.00")


def test_a_rerun_that_is_not_confirmed_confirms_nothing(never_checked):
    assert position(never_checked) == [Decimal("500.01"), Decimal("0.01"), 0, 500]  # the penny is rounding
    assert position(never_checked, 2) == [50, 0, 0, 50]


def reasons(s, bill=1, first=False):
    return {
        row["reason"]: row["amount"] for row in s.rows("unconfirmed_amounts", first, invoice_number=s.invoice(bill))
    }


@given_a_party
def restated(s):
    """SF bills 106 MWh where we have 96, which is 50 too much. R1 states 106 again, and our R1 demand bears it out."""
    s.demand("2024-11-04", "SF", 2)
    s.cfd(levy("SF", 106, "530.00", "530.00", DAY), total="530.00")
    s.cfd(levy("R1", 106, "530.00", "0.00", DAY), bill=2)
    s.later()
    s.demand("2024-11-04", "R1", 2, numbers=range(1, 48))
    s.demand("2024-11-04", "R1", 12, numbers=[48])


def test_a_rerun_that_we_cannot_check_leaves_an_overcharge_as_a_query(restated):
    (finding,) = found(restated, 2, first=True)
    expect(finding, kind="charge", cause="quantity", certainty="query", amount="50.00")
    assert finding["working"].startswith("Run SF stated 106 MWh where we have 96. This run states 106,")
    assert [position(restated, bill, first=True) for bill in (1, 2)] == [[530, 480, 0, 50], [0, 0, 0, 0]]
    assert reasons(restated, first=True) == {"superseded": 50}


def test_our_demand_for_the_rerun_settles_the_query(restated):
    assert found(restated) == found(restated, 2) == []
    assert position(restated) == [530, 530, 0, 0]


@given_a_party
def partly_restated(s):
    """We have 96 MWh at SF on three days, and no R1 demand. SF bills 106, 106 and 86, and R1 states 100, 96 and 80."""
    for day in ("2024-11-04", "2024-11-05", "2024-11-06"):
        s.demand(day, "SF", 2)
    over = [levy("SF", 106, "530.00", "530.00", day) for day in (DAY, NEXT_DAY)]
    s.cfd(*over, levy("SF", 86, "430.00", "430.00", "20241106"), total="1490.00")
    s.later()
    s.cfd(
        levy("R1", 100, "500.00", "-23.00", DAY),  # 30 should come back, so this is 7 too much
        levy("R1", 96, "480.00", "-50.00", NEXT_DAY),
        levy("R1", 80, "400.00", "-30.00", "20241106"),
        bill=2,
        total="-103.00",
    )


def test_only_what_a_rerun_still_states_is_in_doubt(partly_restated):
    after = {(row["line_number"], row["certainty"]): row for row in found(partly_restated, 2)}
    amounts = {key: row["amount"] for key, row in after.items()}
    assert amounts == {(3, "query"): 20, (3, "exact"): 7, (5, "query"): -50}  # 4 MWh over, and the 10 MWh under
    before = {row["line_number"]: row["finding_id"] for row in found(partly_restated, first=True)}
    assert before[3] == after[3, "query"]["finding_id"] != after[3, "exact"]["finding_id"]
    assert [position(partly_restated, bill) for bill in (1, 2)] == [[1490, 1440, 0, 50], [-103, 0, 7, -110]]


@given_a_party
def net_of_runs_we_lack(s):
    """Each gross is our 480. The first day's SF is net of an II run that comes later. The second asks for 720."""
    for day, code in (("2024-11-04", "SF"), ("2024-11-05", "SF"), ("2024-11-05", "R1")):
        s.demand(day, code, 2)
    s.cfd(levy("SF", 96, "480.00", "80.00", DAY), bill=2, total="80.00")
    s.cfd(levy("SF", 96, "480.00", "720.00", NEXT_DAY), bill=3, total="720.00")
    s.later()
    s.cfd(levy("II", 80, "400.00", "400.00", DAY), total="400.00")
    s.cfd(levy("R1", 96, "480.00", "0.00", NEXT_DAY), bill=4)


def test_a_first_line_is_confirmed_only_once_the_runs_it_is_net_of_are_loaded(net_of_runs_we_lack):
    s = net_of_runs_we_lack
    expect(s.run(2, first=True), cause="match", is_confirmed=False)
    assert s.run(2, first=True)["confirmed_by"].startswith("Load the earlier runs")
    assert position(s, 2, first=True) == [80, 0, 0, 80]
    expect(s.run(2), is_confirmed=True, confirmed_by=None)
    assert [position(s, bill) for bill in (1, 2)] == [[400, 400, 0, 0], [80, 80, 0, 0]]


def test_a_later_run_does_not_confirm_a_first_lines_net(net_of_runs_we_lack):
    expect(net_of_runs_we_lack.run(4), is_confirmed=True)
    assert position(net_of_runs_we_lack, 3, first=True) == position(net_of_runs_we_lack, 3) == [720, 0, 0, 720]


@given_a_party
def reloaded(s):
    """SF is 30 out, and so is the II run that comes later. A corrected file renumbers two wrong shares of 70."""
    shares = [f"65I|700|20241201|Levy|M|10|100|0|0|20240304|20240305|{amount}" for amount in ("71.00", "72.00")]
    s.cfd(levy("SF", 110, "580.00", "50.00"), bill=2, total="50.00")
    s.cfd(*shares, bill=3, total="143.00")
    s.later()
    s.cfd(levy("II", 100, "530.00", "530.00"), total="530.00")
    s.cfd(levy("II", 1, "5.00", "5.00", DAY), *shares, bill=3, total="148.00")


def test_a_finding_keeps_its_id_when_an_earlier_run_is_loaded(reloaded):
    (before,), (after,) = found(reloaded, 2, first=True), found(reloaded, 2)
    expect(reloaded.run(2), error_invoice_number=reloaded.invoice(1))
    expect(after, amount="30.00", finding_id=before["finding_id"])


def test_findings_keep_their_ids_when_a_corrected_file_renumbers_the_lines(reloaded):
    before, after = (
        {row["line_number"]: row["finding_id"] for row in found(reloaded, 3, first)} for first in (True, False)
    )
    assert after == {4: before[3], 5: before[4]}
    assert before[3] != before[4]


@given_a_party
def shares(s):
    """Each share is a tenth. Ours is 96 MWh on each day at R1, and 6 MWh in the periods of high demand."""
    for day in ("2024-11-04", "2024-11-05"):
        s.demand(day, "R1", 2, cm=1)
    days = [f"59I|{day}|R1|96|960|0|0" for day in (DAY, NEXT_DAY)]
    s.cfd(
        f"58I|2024Q4|1000|100.00|192|1920|0|0|{DAY}|{NEXT_DAY}",
        *days,
        f"65I|700|20241201|Levy|M|192|1920|0|0|{DAY}|{NEXT_DAY}|70.00",
        f"65I|800|20241202|Levy|M|192|1920|0|0|{DAY}|20241106|80.00",
    )
    s.cfd(f"58I|2025Q1|1000|100.00|200|2000|0|0|{DAY}|{NEXT_DAY}", *days, bill=5)
    s.cfd(f"58I|2025Q2|1000|100.00|192|1920|0|0|{DAY}|20241106", days[0], "59I|20241106|R1|96|960|0|0", bill=6)
    s.cfd(
        "60I|2024Q4|90|90|40.00|96|960|0|0|0|0|400|0|40.00|100.00|0|0",
        f"61I|{DAY}|R1|96|960|0|0|0|0|900|0.9375|90.00|90.00",
        "76J|700|20241201|70.00|20241220|350|35.00",
        "76J|700|20241201|60.00|20241220|350|30.00",
        bill=2,
    )
    s.cm(
        f"75I|202411|5000|6|60|{DAY}|{DAY}|500.00|500.00",
        f"76I|{DAY}|R1|6|60",
        f"75I|202412|5000|6|60|{DAY}|{DAY}|500.00|500.00",
        "46L|202412|6|60",
        bill=3,
    )
    s.cm(
        "78I|2024|0|300|300|1000|10000|30.00|30.00",
        "75J|2024|300|1000|10000|30.00",
        "49L|90|100|-60|6.00|-54",
        bill=4,
    )


@pytest.mark.parametrize(
    ("charge", "bill", "line", "lacking"),
    [
        pytest.param("reserve", 1, 3, None, id="our days add up to its demand"),
        pytest.param("reserve", 5, 3, "is not ours", id="200 MWh where we have 192"),
        pytest.param("reserve", 6, 3, "Load our GB demand", id="we lack one of its days"),
        pytest.param("mutualisation", 1, 6, None, id="we have every day from its start to its end"),
        pytest.param("mutualisation", 1, 7, "Load our GB demand", id="we lack its last day"),
        pytest.param("quarterly_contribution", 2, 3, None, id="a quarter of our days"),
        pytest.param("reserve_return", 2, 3, None, id="the reserve of an earlier invoice"),
        pytest.param("daily_contribution", 2, 4, None, id="a day of ours"),
        pytest.param("mutualisation_repayment", 2, 5, None, id="the 70 that we were billed"),
        pytest.param("mutualisation_repayment", 2, 6, "not what the loaded invoices billed", id="60 for that 70"),
        pytest.param("supplier_charge", 3, 3, None, id="our periods of high demand"),
        pytest.param("supplier_charge", 3, 5, "metered demand", id="a forecast"),
        pytest.param("penalty_residual", 4, 3, None, id="the year's two supplier charges"),
        pytest.param("levy_refund", 4, 4, "Load the earlier invoices", id="no levy is loaded"),
        pytest.param("scale_back", 4, 5, "Ask EMRS", id="nothing confirms a scale-back"),
    ],
)
def test_a_share_is_confirmed_by_our_own_part_of_it(shares, charge, bill, line, lacking):
    row = shares.line(charge, bill=bill, line=line)
    expect(row, cause="match", is_confirmed=lacking is None)
    assert lacking in row["confirmed_by"] if lacking else row["confirmed_by"] is None


@given_a_party
def late_payment(s):
    """Ten days at 5 plus a Bank Rate of 6, which comes with the later files: 3,650 x 11% x 10 / 365."""
    s.cfd(levy("II", 730, "3650.00", "3650.00"), total="3650.00")
    for bill, unpaid in ((2, s.invoice()), (3, "1")):
        s.cfd(f"66I|{unpaid}|20250101|3650|20250110|20250119|11.00", "67I|20250110|11", bill=bill, total="11.00")


def test_interest_needs_bank_rate_and_the_invoice_in_default(late_payment):
    expect(late_payment.run(2, first=True), cause="match", is_confirmed=False, confirmed_by="Load Bank Rate.")
    expect(late_payment.run(2), is_confirmed=True)
    expect(late_payment.run(3), is_confirmed=False, confirmed_by="Load the invoice that shows the amount in default.")


@given_a_party
def unworkable(s):
    mutualisation = "65I|700|20241201|Levy|M|10|100|0|0|20240304|20240305|70.00"
    s.cfd(mutualisation, mutualisation, "65I|700|20241201|Levy|M|10|0|0|0|20240304|20240305|5.00", total="145.00")


def test_a_duplicate_is_a_finding_and_a_line_without_a_figure_is_unconfirmed(unworkable):
    (finding,) = found(unworkable)
    expect(finding, line_number=4, cause="duplicate", amount="70.00")
    assert position(unworkable) == [145, 0, 70, 75]
    assert reasons(unworkable) == {"self_checked": 70, "missing_data": 5}
