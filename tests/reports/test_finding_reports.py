"""What `explain`, `findings`, `status` and the documents say of findings that were worked on paper. VAT is 10%."""

import csv
import io
from datetime import date
from decimal import Decimal

import pytest
from lxml import html
from python_calamine import CalamineWorkbook
from rich.console import Console

from rules.harness import given, given_a_unit
from rules.scenario import MON, THU, WED, nov, register
from shadowsettle.disputes.record import raise_dispute
from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.reports import _finding_list, _verdicts, diff
from shadowsettle.reports._verdicts import Filters
from shadowsettle.reports.dispute import dispute_document
from shadowsettle.reports.explain import explain, working_of
from shadowsettle.reports.html_page import as_html
from shadowsettle.reports.invoice import invoice_documents
from shadowsettle.reports.marts import open_marts
from shadowsettle.reports.month import month_document
from shadowsettle.reports.status import bills
from shadowsettle.reports.workbook import as_workbook
from shadowsettle.warehouse.results.export import export_mart


def said(s, line=2, bill=1, name=None):
    text = explain(s.build.settings, name or s.invoice(bill), None if name else line)
    assert max(map(len, text.splitlines())) <= 80
    return " ".join(text.split())


def listed(s, width=160, **filters):
    console = Console(file=io.StringIO(), width=width)
    _finding_list.print_findings(s.build.settings, "marts", Filters.parse(**filters), console)
    return " ".join(console.file.getvalue().split())


def as_csv(s, **filters):
    _finding_list.write_findings(s.build.settings, "marts", Filters.parse(**filters), output := io.BytesIO())
    return list(csv.DictReader(io.StringIO(output.getvalue().decode())))


def status_of(s, monkeypatch):
    """What `status` would say of the lines if the scenario's first invoice were the only one."""
    only = f"from (select * from invoice_variances where invoice_number = '{s.invoice()}') as lines"
    monkeypatch.setattr(bills, "UNCHECKED", bills.UNCHECKED.replace("from invoice_variances as lines", only))
    with open_marts(s.build.settings) as marts:
        gaps = [bills._unchecked(marts, row) for row in bills._by_reason(marts)]
    return " ".join(f"{gap.what} {gap.step}" for gap in gaps)


@given
def mixed(s):
    """Two days cost 20.00. Line 2 is 10 over and line 3 is 30 over, line 4's net is 5 above its charge, and line 5
    bills 7 for a stranger. The next bill credits all of line 2's error, and 12 of line 3's."""
    s.site()
    s.rate("standing", "10", "day")
    padded = s.record(str(nov(20)), str(nov(21)), standing="20.00")
    padded[-2:] = [Decimal("25.00"), Decimal("27.50")]
    stranger = s.record(standing="7.00")
    stranger[0] = s.stranger = str(int(s.mprn) + 9_000_000_000)
    s.bill(s.record(standing="30.00"), s.record(WED, THU, standing="50.00"), padded, stranger)
    s.bill(s.record(standing="-10.00", kind="2S"), s.record(WED, THU, standing="-12.00", kind="2S"), bill=2)
    line = {"invoice_number": s.invoice(), "line_number": 3, "charge": "standing"}

    def dispute(settings):
        with open_marts(settings) as marts:
            query = "select line_id from invoice_variances where (invoice_number, line_number, charge) = (%s, %s, %s)"
            line_id = marts.execute(query, list(line.values())).fetchone()["line_id"]
        s.dispute_id = raise_dispute(settings, "analyst", line_ids=[line_id])

    s.once_built(dispute)


def test_a_finding_shows_its_net_vat_and_credits(mixed):
    text = said(mixed, line=3)
    assert "Result: overcharged by €33.00, VAT included. Credits of -€13.20 leave €19.80 open." in text
    assert (
        f"Net €30.00 VAT €3.00 Overcharge, with VAT €33.00 Credit on invoice {mixed.invoice(2)}, line 3 -€13.20 "
        "Still open €19.80"
    ) in text
    assert "Credits of -€11.00 leave nothing open." in said(mixed)


def test_a_credit_shows_where_it_went_and_is_not_confirmed(mixed):
    text = said(mixed, bill=2, line=3)
    assert f"invoice {mixed.invoice()}, line 3 -€13.20 Together -€13.20" in text
    assert "so it is not confirmed" in text


def test_money_outside_the_charges_is_in_the_result(mixed):
    assert "Result: overcharged by €5.50, VAT included." in said(mixed, line=4)


def test_a_finding_is_explained_by_its_id_or_its_start(mixed):
    finding_id = str(mixed.only("findings", invoice_number=mixed.invoice(), line_number=3)["finding_id"])
    for name in (finding_id, f" {finding_id[:13].upper()} "):
        assert said(mixed, name=name) == f"Finding {finding_id} {said(mixed, line=3)}"
    with pytest.raises(ShadowsettleError, match="no finding's id starts with that"):
        said(mixed, name="0" * 31)


def test_a_start_that_two_ids_share_lists_them(mixed, monkeypatch):
    two = mixed.rows("findings", invoice_number=mixed.invoice())[:2]
    monkeypatch.setattr(_verdicts, "findings_by_id", lambda *_: two)
    with pytest.raises(UsageError, match=f"(?s)More than one.*{two[0]['finding_id']}.*{two[1]['finding_id']}"):
        said(mixed, name="abcd")


def test_every_kind_of_finding_in_the_build_can_be_explained(mixed):
    examples = {(row["scheme"], row["kind"], row["cause"], row["certainty"]): row for row in mixed.rows("findings")}
    for row in examples.values():
        text = said(mixed, name=str(row["finding_id"]))
        assert f"Finding {str(row['finding_id'])[:8]} (" in text
        assert f"{abs(row['amount']):,.2f}" in text
        assert "Result: no difference" not in text


def test_a_stranger_can_be_added_or_disputed_and_the_sender_reads_neither(mixed, monkeypatch):
    for text in (said(mixed, line=5), status_of(mixed, monkeypatch)):
        assert "to meter_points" in text and "was never ours, dispute it" in text
    with open_marts(mixed.build.settings) as marts:
        assert "dispute it" not in working_of(marts, mixed.totals()["invoice_id"], 5)


@pytest.mark.parametrize(
    ("filters", "lines"),
    [
        ({}, [3, 4, 2, 5]),  # by open amount, and the query last
        ({"state": " Recovered"}, [2]),
        ({"state": "disputed"}, [3]),
        ({"state": "new", "certainty": "EXACT"}, [4]),
        ({"kind": ["not_ours", "record_total"], "scheme": "roi_duos"}, [4, 5]),
        ({"min_amount": "7.70", "max_amount": "11"}, [2, 5]),
        ({"month": "2023-12"}, []),
    ],
)
def test_findings_are_filtered(mixed, filters, lines):
    assert [int(row["line_number"]) for row in as_csv(mixed, invoice=mixed.invoice(), **filters)] == lines


def test_export_filters_findings_by_state_and_keeps_the_marts_columns(mixed):
    filters = Filters.parse(account=mixed.mprn, state="disputed")
    export_mart(mixed.build.settings, "findings", output := io.BytesIO(), filters=filters)
    (row,) = csv.DictReader(io.StringIO(output.getvalue().decode()))
    assert (row["open_amount"], list(row)) == ("19.80", list(mixed.rows("findings")[0]))


@pytest.mark.parametrize("width", [80, 160])
def test_the_list_foots_even_when_it_is_cut_short(mixed, monkeypatch, width):
    monkeypatch.setattr(_finding_list, "ROWS_SHOWN", 1)
    text = listed(mixed, width, invoice=mixed.invoice())
    assert "€33.00 -€13.20 €19.80" in text
    assert "€24.20 -€11.00 €13.20" in text  # the other three: 11 + 5.50 + 7.70
    assert "exact 3 €45.00 €4.50 €49.50 -€24.20 €25.30 queries, apart 1 €7.00 €0.70 €7.70 €7.70" in text


@pytest.mark.parametrize(
    ("name", "words"),
    [
        *((name, f"is not a {name}. Choose from: ") for name in ("scheme", "kind", "certainty", "state")),
        ("invoice", 'No invoice "typo"'),
        ("account", "is on no bill"),
    ],
)
def test_a_value_that_names_nothing_is_an_error(mixed, name, words):
    with pytest.raises(UsageError, match=words):
        listed(mixed, **{name: "typo"})


def test_another_marts_own_state_gets_a_remark_and_its_scheme_an_error(mixed):
    with open_marts(mixed.build.settings) as marts:
        remarks = _verdicts.check_export_filters(marts, "invoice_variances", Filters(state=("NORMAL", "odd")))
        assert remarks == ['No row of invoice_variances has the state "odd".']
        with pytest.raises(UsageError, match="is not a scheme"):
            _verdicts.check_export_filters(marts, "invoice_variances", Filters(scheme=("odd",)))


def sheet(document, name):
    rows = CalamineWorkbook.from_filelike(io.BytesIO(as_workbook(document))).get_sheet_by_name(name).to_python()
    return {row[0]: [cell for cell in row[1:] if cell != ""] for row in rows}


def test_an_invoices_report_foots(mixed):
    with open_marts(mixed.build.settings) as marts:
        (document,) = invoice_documents(marts, mixed.invoice())
    facts = [value for column, value in document.facts if isinstance(value, Decimal)]
    # Charges of 107, VAT of 11.20 and 5 on no charge. Three records are each due 22.00.
    assert " ".join(f"{fact:.2f}" for fact in facts) == "107.00 11.20 5.00 123.20 66.00 49.50 7.70 -24.20 25.30 7.70"
    assert sheet(document, "Findings")["Findings"] == [45, 4.5, 49.5, -24.2, 25.3]
    assert sheet(document, "Charges")["Total before VAT"] == [107, 60, 40, 7]
    assert sheet(document, "Unconfirmed")["Total"] == [7.7]
    foot = html.fromstring(as_html(document)).xpath("//section[h2='Findings']//tfoot/tr[1]/td/text()")
    assert foot == ["Findings", "45.00", "4.50", "49.50", "-24.20", "25.30"]


def test_a_disputes_workbook_gives_net_vat_and_both(mixed):
    with open_marts(mixed.build.settings) as marts:
        document = dispute_document(marts, mixed.dispute_id)
    assert [value for _, value in document.facts[-5:]] == [30, 3, 33, Decimal("-13.20"), Decimal("19.80")]
    items = sheet(document, "Items")
    assert [items[f"Total {part}"][2] for part in ("before VAT", "VAT", "with VAT")] == [30, 3, 33]


def test_each_invoice_and_total_of_a_month_foots(mixed):
    with open_marts(mixed.build.settings) as marts:
        invoices = month_document(marts, date(2023, 11, 1)).tables[0]
    assert mixed.invoice() in [row["invoice_number"] for row in invoices.rows]
    for row in (*invoices.rows, *invoices.totals):
        stated = row["stated_amount"] or 0  # An invoice may be entered without a total.
        assert stated == row["confirmed_amount"] + row["finding_amount"] + row["unconfirmed_amount"]
        assert row["open_amount"] == row["finding_amount"] + row["credited_amount"]


def test_a_diffs_totals_keep_vat_apart():
    def change(charge, invoiced, old, new):
        row = dict.fromkeys(diff.COLUMNS) | {"charge": charge, "currency": "EUR", "file_names": []}
        for side, ours in (("old", old), ("new", new)):
            row |= {f"{side}_invoiced_amount": invoiced, f"{side}_shadow_amount": ours}
            row[f"{side}_variance"] = ours and invoiced - ours
        return row

    console = Console(file=io.StringIO(), width=120)
    diff.print_changes([change("energy", 30, None, 20), change("standing", 9, 9, 8), change("vat", 4, 4, 3)], console)
    text = " ".join(console.file.getvalue().split())
    assert "Before VAT, was €39.00 €9.00 €0.00 €30.00 Before VAT, is €39.00 €28.00 €11.00 €0.00" in text
    assert "VAT, moved €0.00 -€1.00 €1.00 €0.00" in text


@given
def gappy(s):
    """Each day has 47 half-hours of 1 kWh. The missing one is at most 2 x 10 kW for half an hour: 57 kWh in all."""
    s.site(mic_kva=10)
    s.rate("energy", "0.10", "kWh")
    s.intervals(MON, 2, at={20: None})
    s.intervals(WED, 2, at={20: None})
    s.bill(s.record(MON, MON, energy={"24H": (1000, "100.00")}), s.record(WED, WED, energy={"24H": (48, "4.80")}))


def test_a_charge_beyond_its_bounds_is_wrong_by_at_least_that(gappy):
    text = said(gappy)
    assert "Result: overcharged by at least €103.73, VAT included." in text  # 100 - 5.70, and 10% of that
    assert "energy 24H: overcharged by at least €94.30" in text
    assert "At the least: €4.70 for 47 kWh At the most: €5.70 for 57 kWh" in text


def test_a_charge_within_its_bounds_is_not_said_to_agree(gappy):
    text = said(gappy, line=3)
    assert "Result: not confirmed." in text
    assert "agrees" not in text and "no difference" not in text


@given
def trued_up(s):
    s.period_site()
    s.read(20, register(200))
    s.bill(s.record(str(nov(1)), str(nov(10)), energy={"24H": (150, "15.00")}))
    s.bill(s.record(str(nov(11)), str(nov(20)), energy={"24H": (80, "8.00")}), bill=2)


def test_lines_that_share_a_read_are_shown_together(trued_up):
    assert (
        f"2023-11-01 to 2023-11-10 150 150 {trued_up.invoice()}, 2 "
        f"2023-11-11 to 2023-11-20 80 50 {trued_up.invoice(2)}, 2 Together 230 200"
    ) in said(trued_up, bill=2)


@given
def half_billed(s):
    s.period_site()
    s.read(20, register(200))
    s.bill(s.record(str(nov(1)), str(nov(10)), energy={"24H": (150, "15.00")}))


def test_a_read_that_waits_for_its_next_bill_is_not_asked_for_again(half_billed, monkeypatch):
    text = status_of(half_billed, monkeypatch)
    assert "Load the bill for the rest of that read's days" in text and "Load the reads" not in text


@given
def refused(s):
    s.period_site()
    s.refused = s.read(12, meters={"99": [register(120)]})
    s.read(25, meters={"99": [register(130, after=12)]})  # This one has none of the days billed.
    s.energy_bill(1, 10)


def test_a_refused_read_is_named_and_not_asked_for(refused, monkeypatch):
    for text in (said(refused), said(refused, line=None), status_of(refused, monkeypatch)):
        assert f"The 300 of {refused.mprn} for 2023-11-12 ({refused.refused}, line " in text
        assert "found 99" in text and "Add it to the meters table." in text
        assert "2023-11-25" not in text and "Load the reads" not in text


@given
def refused_elsewhere(s):
    s.site()
    s.rate("energy", "0.10", "kWh")
    s.intervals(MON, 2)
    s.intervals(MON, 3, serial="99")
    s.bill(s.record(energy={"24H": (96, "9.60")}))


def test_a_refusal_on_a_day_that_has_data_does_not_excuse_another_day(refused_elsewhere, monkeypatch):
    assert "Load the reads or interval data" in status_of(refused_elsewhere, monkeypatch)


@given
def without_mic(s):
    s.site(registers="50 51")
    s.rate("mic_surcharge", "1", "kVA")
    s.bill(s.record(mic_surcharge="9.00"))


def test_status_asks_for_the_mic_of_any_determinant_that_needs_it(without_mic, monkeypatch):
    assert f"Give {without_mic.mprn} its mic_kva" in status_of(without_mic, monkeypatch)


@pytest.mark.parametrize(
    ("determinant", "kind", "reason"),
    [
        ("energy", "supplier_unit", "cannot_measure"),
        ("statement_energy", "meter_point", "cannot_measure"),
        ("days", "supplier_unit", "unmeasured"),
        ("loss_adjusted_energy", "supplier_unit", "no_profiled_demand"),
        ("loss_adjusted_energy", "meter_point", "no_meter_data_or_losses"),
    ],
)
def test_status_goes_by_what_a_determinant_can_measure(without_mic, determinant, kind, reason):
    held = {"lacks_mic": False, "has_gap": True, "is_data_refused": None, "has_meter": True}
    with open_marts(without_mic.build.settings) as marts:
        assert bills._reason(marts, {"determinant": determinant, "account_kind": kind} | held) == reason


@given_a_unit
def wholesale(s):
    """At 100 a MWh, the market's 2 MWh cost 200. The statement bills 250, and the invoice 1,000."""
    s.register()
    s.determinant(2)
    s.billed(250)
    s.sem_invoice(1, 1000, "initial", "2023-11-17", last=MON)


def test_a_sem_invoice_and_its_half_hour_are_explained(wholesale):
    text = said(wholesale, line=None)
    assert "Result: overcharged by €800.00." in text
    assert "+ Findings, before credits €800.00 + Unconfirmed €200.00" in text
    assert "Invoiced €1,000.00 Its statements €250.00" in text
    finding = wholesale.only("findings", account=wholesale.unit)
    text = said(wholesale, name=str(finding["finding_id"]))
    assert "Result: overcharged by €50.00." in text
    assert "(2 - 0) MWh x 100 = €200.00" in text
    with pytest.raises(ShadowsettleError, match="no line numbers"):
        said(wholesale)


def test_a_sem_overcharge_is_positive_in_the_months_report(wholesale):
    with open_marts(wholesale.build.settings) as marts:
        periods = month_document(marts, date(2023, 11, 1)).tables[2]
        (document,) = invoice_documents(marts, wholesale.invoice())
    assert [row["pir_difference"] for row in periods.rows if row["participant"] == wholesale.participant] == [50]
    assert sheet(document, "Summary")["Stated, net"] == [1000]
