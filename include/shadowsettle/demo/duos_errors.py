"""What the network operator bills each site on October's two invoices, and what it gets wrong.

Each story yields a site's records. A backing sheet states no rates, so none can show the cause `arithmetic`.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

from shadowsettle.demo.duos_pricing import VAT, Charge, Record, price, rounded
from shadowsettle.demo.portfolio import (
    FIRST_DAY,
    LAST_DAY,
    LEAVES_AFTER,
    MISREAD,
    NEW_CONNECTIONS,
    NEW_TARIFFS,
    WITHDRAWN,
    Site,
)

FIRST_HALF = (FIRST_DAY, date(2026, 10, 15))
SECOND_HALF = (date(2026, 10, 16), LAST_DAY)
FIRST_BILL, SECOND_BILL = 0, 1
TOLERANCE = Decimal("0.01")

Findings = dict[Charge, tuple[str, Decimal | None]]  # the cause and the variance


@dataclass(frozen=True)
class Item:
    """A record on one of the two bills, with what a check of it should find."""

    bill: int
    record: Record
    findings: Findings = field(default_factory=dict)
    tariff_variances: dict[Charge, Decimal] = field(default_factory=dict)
    invoice_type: str = "1S"
    cancels: "Item | None" = None


def items(site: Site) -> Iterator[Item]:
    """The site's records on both bills."""
    usual = _billed_once if site.metering == "period" else _billed_rightly
    return STORIES.get(site.trade, usual)(site)


def _differences(billed: Record, owed: dict[Charge, Decimal], cause: str) -> Findings:
    """The lines that are out by more than the tolerance. A VAT line's cause is `quantity`, the net that it taxes."""
    vat_cause = cause if cause == "cancellation" else "quantity"
    return {
        charge: (vat_cause if charge == VAT else cause, amount - owed[charge])
        for charge, amount in billed.lines.items()
        if abs(amount - owed[charge]) > TOLERANCE
    }


def _wrong(bill: int, billed: Record, owed: Record, cause: str) -> Item:
    return Item(bill, billed, _differences(billed, owed.lines, cause))


def _day_energy_times(record: Record, factor: Fraction) -> Record:
    day = "00D" if "00D" in record.kwh else "01D"
    kwh = rounded(Fraction(record.kwh[day]) * factor, 3)
    amount = rounded(Fraction(record.amounts["energy", day]) * factor)
    return replace(record, kwh={**record.kwh, day: kwh}, amounts={**record.amounts, ("energy", day): amount})


def _unchecked(record: Record) -> Findings:
    """The record's metered charges, which a gap in our data leaves without a variance."""
    return {charge: ("missing_data", None) for charge in record.amounts if charge[0] not in ("standing", "capacity")}


def _negated(record: Record) -> Record:
    return replace(
        record,
        amounts={charge: -amount for charge, amount in record.amounts.items()},
        kwh={timeslot: -kwh for timeslot, kwh in record.kwh.items()},
        kvarh=record.kvarh and -record.kvarh,
    )


def _billed_rightly(site: Site) -> Iterator[Item]:
    yield Item(FIRST_BILL, price(site, *FIRST_HALF))
    yield Item(SECOND_BILL, price(site, *SECOND_HALF))


def _billed_on_a_high_estimate(site: Site) -> Iterator[Item]:
    yield Item(FIRST_BILL, price(site, *FIRST_HALF))
    owed = price(site, *SECOND_HALF)
    yield _wrong(SECOND_BILL, _day_energy_times(owed, Fraction(19, 10)), owed, "quantity")


def _billed_on_a_higher_mic(site: Site) -> Iterator[Item]:
    for bill, period in enumerate((FIRST_HALF, SECOND_HALF)):
        yield _wrong(bill, price(replace(site, mic_kva=3000), *period), price(site, *period), "quantity")


def _credited_too_little(site: Site) -> Iterator[Item]:
    """An overcharge is cancelled and rebilled, but the credit is for the right amount, not the one that was billed."""
    owed = price(site, *FIRST_HALF)
    original = Item(FIRST_BILL, _day_energy_times(owed, Fraction(5, 4)))
    credit = _negated(owed)
    findings = _differences(credit, _negated(original.record).lines, "cancellation")
    yield original
    yield Item(SECOND_BILL, credit, findings, invoice_type="2S", cancels=original)
    yield Item(SECOND_BILL, owed, invoice_type="3S")
    yield Item(SECOND_BILL, price(site, *SECOND_HALF))


def _billed_twice(site: Site) -> Iterator[Item]:
    yield from _billed_rightly(site)
    again = price(site, *FIRST_HALF)
    yield Item(SECOND_BILL, again, {charge: ("duplicate", amount) for charge, amount in again.lines.items()})


def _billed_for_overlapping_days(site: Site) -> Iterator[Item]:
    yield Item(FIRST_BILL, price(site, *FIRST_HALF))
    billed = price(site, SECOND_HALF[0] - timedelta(days=4), LAST_DAY)
    yield _wrong(SECOND_BILL, billed, price(site, *SECOND_HALF), "overlap")


def _billed_at_the_new_rates_too_soon(site: Site) -> Iterator[Item]:
    yield Item(FIRST_BILL, price(site, *FIRST_HALF))
    yield _wrong(SECOND_BILL, price(site, *SECOND_HALF, rates_of=LAST_DAY), price(site, *SECOND_HALF), "rate")


def _billed_at_the_old_rates_too_long(site: Site) -> Iterator[Item]:
    yield Item(FIRST_BILL, price(site, *FIRST_HALF))
    yield _wrong(SECOND_BILL, price(site, *SECOND_HALF, rates_of=FIRST_DAY), price(site, *SECOND_HALF), "rate")


def _billed_too_much_for_days_with_a_gap(site: Site) -> Iterator[Item]:
    """The day energy is doubled, which is far more than the one day that we lack could explain."""
    yield Item(FIRST_BILL, price(site, *FIRST_HALF))
    record = _day_energy_times(price(site, *SECOND_HALF), Fraction(2))
    yield Item(SECOND_BILL, record, _unchecked(record))


def _billed_from_before_it_joined(site: Site) -> Iterator[Item]:
    """The figures are right, but the dates are the whole month's. With a gap in our data, that is only a query."""
    record = replace(price(site, site.days_supplied[0], LAST_DAY), first_day=FIRST_DAY)
    yield Item(SECOND_BILL, record, _unchecked(record))


def _billed_a_net_above_its_charges(site: Site) -> Iterator[Item]:
    yield Item(FIRST_BILL, price(site, *FIRST_HALF))
    owed = price(site, *SECOND_HALF)
    yield _wrong(SECOND_BILL, replace(owed, added_to_net=Decimal("500.00")), owed, "quantity")


def _overcharged_and_repaid(site: Site) -> Iterator[Item]:
    """The second bill has a credit for the first one's overcharge. It names the days, but no item."""
    owed = price(site, *FIRST_HALF)
    billed = _day_energy_times(owed, Fraction(9))
    yield _wrong(FIRST_BILL, billed, owed, "quantity")
    yield Item(SECOND_BILL, price(site, *SECOND_HALF))
    yield _adjustment(site, ("energy", "01D"), owed.net - billed.net, "2S")


def _billed_on_another_tariff(site: Site) -> Iterator[Item]:
    yield Item(FIRST_BILL, price(site, *FIRST_HALF))
    billed, ours = price(replace(site, tariff="DG6"), *SECOND_HALF), price(site, *SECOND_HALF)
    extra = {charge: amount - ours.amounts[charge] for charge, amount in billed.amounts.items()}
    yield Item(SECOND_BILL, billed, tariff_variances={charge: amount for charge, amount in extra.items() if amount})


def _adjustment(site: Site, charge: Charge, amount: Decimal, invoice_type: str = "2D") -> Item:
    record = Record(site.mprn, site.tariff, *FIRST_HALF, amounts={charge: amount})
    findings: Findings = dict.fromkeys(record.lines, ("passed_through", Decimal(0)))
    return Item(SECOND_BILL, record, findings, invoice_type=invoice_type)


def _given_a_credit(site: Site) -> Iterator[Item]:
    yield from _billed_rightly(site)
    yield _adjustment(site, ("standing", ""), Decimal("-48.50"))


def _given_a_debit(site: Site) -> Iterator[Item]:
    yield from _billed_rightly(site)
    yield _adjustment(site, ("standing", ""), Decimal("120.00"))


def _billed_with_a_stranger(site: Site) -> Iterator[Item]:
    """The site's own records are right. Beside them is one for a meter point that is not in the portfolio."""
    yield from _billed_rightly(site)
    stranger = price(replace(site, number=site.number + 900_000_000), *SECOND_HALF)
    yield Item(SECOND_BILL, stranger, dict.fromkeys(stranger.lines, ("not_settled", None)))


def _billed_after_it_left(site: Site) -> Iterator[Item]:
    yield Item(FIRST_BILL, price(site, *FIRST_HALF))
    owed = price(site, SECOND_HALF[0], LEAVES_AFTER[site.trade])
    whole = price(site, *SECOND_HALF).amounts
    fixed = {charge: whole[charge] for charge in (("standing", ""), ("capacity", ""))}
    yield _wrong(SECOND_BILL, replace(owed, last_day=LAST_DAY, amounts=owed.amounts | fixed), owed, "quantity")


def _billed_once(site: Site) -> Iterator[Item]:
    yield Item(SECOND_BILL, price(site, site.days_supplied[0], site.days_supplied[-1]))


def _billed_on_each_tariff_in_turn(site: Site) -> Iterator[Item]:
    changed_on, tariff = NEW_TARIFFS[site.trade]
    yield Item(FIRST_BILL, price(site, FIRST_DAY, changed_on - timedelta(days=1)))
    yield Item(SECOND_BILL, price(replace(site, tariff=tariff), changed_on, LAST_DAY))


def _billed_on_a_superseded_read(site: Site) -> Iterator[Item]:
    yield _wrong(SECOND_BILL, price(site.misread, FIRST_DAY, LAST_DAY), price(site, FIRST_DAY, LAST_DAY), "quantity")


def _billed_on_a_withdrawn_read(site: Site) -> Iterator[Item]:
    record = price(site, FIRST_DAY, LAST_DAY)
    yield Item(SECOND_BILL, record, {("energy", timeslot): ("missing_data", None) for timeslot in record.kwh})


STORIES: dict[str, Callable[[Site], Iterator[Item]]] = {
    "Dairy": _billed_on_a_high_estimate,
    "Cold store": _billed_on_a_higher_mic,
    "Quarry": _credited_too_little,
    "Data hall": _billed_for_overlapping_days,
    "Brewery": _billed_twice,
    "Sawmill": _billed_at_the_new_rates_too_soon,
    "Foundry": _billed_at_the_old_rates_too_long,
    "Hotel": _billed_too_much_for_days_with_a_gap,
    "Feed mill": _billed_on_another_tariff,
    "Bakery": _given_a_credit,
    "Laundry": _billed_with_a_stranger,
    "Print works": _billed_after_it_left,
    "Villa": _billed_a_net_above_its_charges,
    "Chalet": _given_a_debit,
    "Studio": _overcharged_and_repaid,
    **dict.fromkeys(NEW_CONNECTIONS, _billed_from_before_it_joined),
    **dict.fromkeys(NEW_TARIFFS, _billed_on_each_tariff_in_turn),
    MISREAD: _billed_on_a_superseded_read,
    WITHDRAWN: _billed_on_a_withdrawn_read,
}
