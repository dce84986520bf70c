"""A person's matches, made between the two builds. Each bill of 30.00 is 11.00 too much with VAT."""

import pytest
from typer.testing import CliRunner

from rules.harness import expect, given, given_a_supplier
from rules.scenario import MON, THU, TUE, WED
from shadowsettle.cli import app
from shadowsettle.decisions._credits import match_credit, unmatch_credit
from shadowsettle.errors import UsageError
from shadowsettle.warehouse.database.connection import connect


def id_of(s, settings, noun, bill, line=2):
    query = f"select {noun}_id from marts.{noun}s where (invoice_number, line_number) = (%s, %s)"
    with connect(settings) as connection:
        ((found,),) = connection.execute(query, [s.invoice(bill), line]).fetchall()
    return found


def decide(s, decision, *findings, credit=(2, 2)):
    """Credits and findings are named by bill and line. What is said in reply is added to `s.replies`."""
    replies = vars(s).setdefault("replies", [])

    def act(settings):
        ids = [id_of(s, settings, "finding", *finding) for finding in findings]
        try:
            replies.append(decision(settings, "analyst", id_of(s, settings, "credit", *credit), ids, note="Agreed."))
        except UsageError as error:
            replies.append(str(error))

    s.once_built(act)


def lump(s, *amounts, billed="30.00"):
    """Two wrong lines, and adjustments for the days of neither."""
    s.site(mic_kva=100)
    s.rate("standing", "10", "day")
    s.bill(s.record(standing=billed), s.record(WED, THU, standing="30.00"))
    days = zip((MON, TUE, WED), amounts, strict=False)
    s.bill(*(s.record(day, day, standing=amount, kind="2D") for day, amount in days), bill=2)


def still_open(s, bill=1):
    rows = s.rows("findings", invoice_number=s.invoice(bill))
    return {row["line_number"]: str(row["open_amount"]) for row in rows}


def left(s, line=2):
    return str(s.only("credits", invoice_number=s.invoice(2), line_number=line)["left_amount"])


@given
def matched(s):
    lump(s, "-15.00")
    decide(s, match_credit, (1, 3), (1, 2))


def test_a_match_serves_findings_in_the_order_given_and_says_who_made_it(matched):
    assert still_open(matched) == {3: "0.00", 2: "5.50"}  # 16.50 - 11.00 goes to line 2
    expect(matched.only("invoice_positions", invoice_number=matched.invoice()), credited_amount="16.50")
    allocation = matched.only("credit_allocations", credit_invoice_number=matched.invoice(2), amount=11)
    expect(allocation, is_matched_by_person=True, matched_by="analyst", note="Agreed.")


@given
def rematched(s):
    lump(s, "-10.00")
    decide(s, match_credit, (1, 2))
    decide(s, match_credit, (1, 3))
    decide(s, unmatch_credit)
    decide(s, unmatch_credit)
    decide(s, match_credit, (1, 3), (1, 2))
    decide(s, match_credit, (1, 3))
    decide(s, match_credit, (1, 3))


def test_decisions_that_wait_for_a_build_are_counted_and_can_be_undone(rematched):
    starts = ("Matched €11.00", "Nothing is left", "Undid", "No person's match", "Nothing is left", "Matched", "Credit")
    for reply, start in zip(rematched.replies, starts, strict=True):
        assert reply.startswith(start)
    assert still_open(rematched) == {2: "11.00", 3: "0.00"}


@given
def overtaken(s):
    lump(s, "-10.00")
    decide(s, match_credit, (1, 2))
    s.later()
    s.bill(s.record(standing="-6.00", kind="2D"), bill=3)


def test_a_match_gives_way_to_a_credit_for_the_very_same_days(overtaken):
    assert still_open(overtaken)[2] == "0.00"
    assert left(overtaken) == "-6.60"


@given
def turned_round(s):
    lump(s, "-10.00")
    decide(s, match_credit, (1, 2))
    s.later()
    s.rate("standing", "16", "day")


def test_a_match_moves_nothing_once_its_finding_is_an_undercharge(turned_round):
    assert still_open(turned_round) == {2: "-2.20", 3: "-2.20"}
    assert left(turned_round) == "-11.00"


@given
def grown(s):
    lump(s, "-50.00")
    decide(s, match_credit, (1, 2))
    s.later()
    s.rate("standing", "5", "day")


def test_a_match_does_not_grow_with_its_finding(grown):
    assert still_open(grown) == {2: "11.00", 3: "22.00"}


@given
def credit_gone(s):
    lump(s, "-10.00")
    decide(s, match_credit, (1, 2))
    s.later()
    s.bill(s.record(TUE, TUE, standing="-10.00", kind="2D"), bill=2, issued="20231220090000")


def test_a_match_does_not_pass_to_another_credit_on_the_same_line(credit_gone):
    assert still_open(credit_gone) == {2: "11.00", 3: "11.00"}


@given
def debit_explained(s):
    lump(s, "8.00", "-10.00", billed="15.00")
    decide(s, match_credit, (1, 3))
    decide(s, match_credit, (1, 2), credit=(2, 3))
    decide(s, match_credit, (1, 2))
    decide(s, match_credit, (2, 2), credit=(2, 3))


def test_a_debit_can_collect_an_undercharge_and_have_its_rest_repaid(debit_explained):
    s = debit_explained
    assert "is an overcharge" in s.replies[0]
    assert "is an undercharge" in s.replies[1]
    assert still_open(s) == {2: "0.00", 3: "11.00"}
    expect(s.only("findings", invoice_number=s.invoice(2)), amount="3.30", open_amount="0")  # 8.80 - 5.50
    assert (left(s), left(s, 3)) == ("0.00", "-7.70")


@given_a_supplier
def pounds(s):
    s.register("NI")
    s.northern_bill(s.detail("TTRE", 1, "9", "9.00"))


def test_a_credit_is_not_matched_across_currencies(overtaken, pounds):
    settings = pounds.build.settings
    with pytest.raises(UsageError, match=r"is in GBP, and credit .* is in EUR"):
        match_credit(
            settings, "analyst", id_of(overtaken, settings, "credit", 2), [id_of(pounds, settings, "finding", 1)]
        )


@pytest.fixture
def command(matched, monkeypatch):
    monkeypatch.setenv("SHADOWSETTLE_HOME", str(matched.build.settings.home))
    monkeypatch.setenv("SHADOWSETTLE_DATABASE_URL", matched.build.settings.database_url)
    return lambda *words: CliRunner().invoke(app, ["credits", *words], catch_exceptions=False).output


def test_the_commands_list_match_and_unmatch_by_short_ids(command, grown):
    credit, finding = (id_of(grown, grown.build.settings, *key).hex[:8] for key in (("credit", 2), ("finding", 1, 3)))
    (row,) = [
        line for line in command("list", "--account", grown.mprn).splitlines() if line.lstrip().startswith(credit)
    ]
    assert row.split()[-3:] == ["-€55.00", "-€11.00", "-€44.00"]
    assert command("match", credit, finding).startswith("Matched €22.00")
    assert "to 1 finding." in command("unmatch", credit, finding)


@pytest.mark.parametrize(
    ("words", "error"),
    [
        (("match", "12", "abcdef"), '"12" is not a credit\'s id'),
        (("match", "0" * 32, "abcdef"), "There is no credit 0000"),
        (("match", "{credit}", "0" * 32), "There is no finding 0000"),
        (("match", "{credit}", "{closed}"), "Nothing is open on finding"),
        (("unmatch", "{credit}", "{closed}"), "No person has matched"),
    ],
)
def test_a_wrong_id_is_refused(command, grown, matched, words, error):
    settings = grown.build.settings
    ids = {"credit": id_of(grown, settings, "credit", 2), "closed": id_of(matched, settings, "finding", 1, 3)}
    with pytest.raises(UsageError, match=error):
        command(*(word.format(**ids) for word in words))
