"""Which message a withdrawal takes back."""

from rules.harness import expect, given
from rules.scenario import register

TYPES = ("300", "300S", "305", "306", "307", "310", "332")


def read_of_each_type(s, **message):
    for day, kind in enumerate(TYPES, 1):
        s.read(day, register(10, after=day - 1), kind=kind, ref=kind, **message)
        s.withdraw(kind, **message)


def withdrawn(s, first=False):
    return [ref for ref, _, status in s.statuses(first) if status == "withdrawn"]


@given
def southern(s):
    s.period_site()
    read_of_each_type(s)
    s.later()
    for kind in TYPES[3:]:
        s.withdraw(kind, f"{kind}W")


def test_roi_300w_withdraws_a_300_300s_or_305_and_the_others_their_own_type(southern):
    assert withdrawn(southern, first=True) == ["300", "300S", "305"]
    assert southern.exceptions(first=True) == ["withdrawal_unmatched"] * 4
    assert withdrawn(southern) == list(TYPES)


@given
def northern(s):
    s.period_site(jurisdiction="NI", supplier_unit="SU_500901")
    read_of_each_type(s, recipient="N90")


def test_ni_300w_withdraws_any_type(northern):
    assert withdrawn(northern) == list(TYPES)


@given
def taken_back(s):
    s.period_site()
    s.read(10, register(90), ref="A", sent=1)
    s.read(10, register(100), ref="A", sent=5)
    s.withdraw("A", sent=5)
    s.energy_bill(1, 10)
    s.later()
    s.read(10, register(110), ref="A", sent=6)


def test_latest_goes_and_what_it_superseded_stays_superseded(taken_back):
    assert taken_back.statuses(first=True) == [("A", 90, "superseded"), ("A", 100, "withdrawn")]
    expect(taken_back.line("energy", first=True), cause="missing_data", shadow_amount=None)


def test_read_stays_withdrawn_when_a_replacement_reuses_its_reference(taken_back):
    assert taken_back.statuses() == [("A", 90, "superseded"), ("A", 100, "withdrawn"), ("A", 110, "live")]
    expect(taken_back.line("energy"), shadow_amount="11.00")


@given
def withdrawn_early(s):
    s.period_site()
    s.withdraw("A")
    s.read(10, register(20), ref="A", sent=6)
    s.later()
    s.read(10, register(10), ref="A", sent=4)


def test_withdrawal_waits_for_a_message_stamped_before_it(withdrawn_early):
    assert withdrawn_early.exceptions(first=True) == ["withdrawal_unmatched"]
    assert withdrawn_early.exceptions() == []
    assert withdrawn_early.statuses() == [("A", 10, "withdrawn"), ("A", 20, "live")]


@given
def unclear(s):
    s.period_site()
    s.read(5, register(10), ref="A")
    s.read(5, register(20), ref="A", kind="305")
    s.withdraw("A")
    s.read(9, register(30, after=5, code="99"), ref="B")
    s.withdraw("B")


def test_ambiguous_withdrawal_withdraws_nothing(unclear):
    assert unclear.statuses() == [("A", 10, "live"), ("A", 20, "live")]
    assert "305" in unclear.only("message_exceptions", mprn=unclear.mprn, exception="withdrawal_ambiguous")["detail"]


def test_withdrawal_of_an_exception_names_it(unclear):
    row = unclear.only("message_exceptions", mprn=unclear.mprn, exception="withdrawal_of_exception")
    assert "unknown_register" in row["detail"]
