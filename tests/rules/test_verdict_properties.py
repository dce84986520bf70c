"""What must hold of the verdict on any bill. SHADOWSETTLE_TEST_SEED=7 tries other bills.

Days are those of November 2023. Energy costs 0.10 a kWh, a day's standing charge is 0.50, and VAT is 10%.
"""

from collections import Counter
from decimal import ROUND_HALF_UP, Decimal
from itertools import accumulate, pairwise

from rules.harness import given_at_random
from rules.scenario import nov, register

CERTAIN = ("exact", "at_least")


def cents(amount):
    return Decimal(amount).quantize(Decimal("0.01"), ROUND_HALF_UP)


def record(s, first, last, kwh, price="0.10", **fields):
    energy = {"24H": (kwh, cents(kwh * Decimal(price)))}
    return s.record(str(nov(first)), str(nov(last)), energy=energy, **fields)


def with_net_raised(cells, amount):
    net = cells[-2] + amount
    return [*cells[:-2], net, net + cents(net / 10)]


def spans(chance, last_day, count):
    """Cuts the days from 1 to `last_day` into so many runs, each given as its first and last day."""
    ends = [0, *sorted(chance.sample(range(1, last_day), count - 1)), last_day]
    return [(before + 1, end) for before, end in pairwise(ends)]


def findings(s, first=False):
    return s.rows("findings", first, account=s.mprn)


def total(rows, column):
    return sum(row[column] for row in rows)


# Every invoice foots


FAULTS = (
    *("none", "quantity", "rate", "net", "vat", "tariff", "twice", "overlap", "unread", "half_read", "no_rate"),
    *("stranger", "debit", "credit", "cancelled", "cancelled_short", "cancelled_twice", "cancels_nothing"),
)


@given_at_random(18)
def faulty(s, chance, turn):
    """Six runs of days, each billed with one or two faults. Among the scenarios every fault is planted."""
    s.meter_point(metering="period", mic_kva=12, valid_to=chance.choice(["", "2023-11-22"]))
    s.meter(metering="period", registers="")
    s.rate("energy", "0.10", "kWh")
    s.rate("standing", "0.50", "day")
    s.rate("energy", "0.13", "kWh", tariff=s.other_tariff)
    bills, reading = ([], []), 1000
    s.read(0, register(None, reading=reading))
    for place, (first, last) in enumerate(spans(chance, 28, 6)):
        faults = {chance.choice(FAULTS), FAULTS[turn] if place == 0 else chance.choice(FAULTS)}
        kwh = chance.randint(20, 900)
        reading += kwh - chance.choice([0, 0, 0, 15])
        if "unread" not in faults:
            read_on = first if "half_read" in faults else last
            s.read(read_on, register(kwh, after=first - 1, reading=reading))
        billed = kwh + (chance.choice([-17, 33, 40_000]) if "quantity" in faults else 0)
        fields = {"standing": cents((last - first + 1) / 2), "price": "0.117" if "rate" in faults else "0.10"}
        fields |= {"tariff": s.other_tariff, "price": "0.13"} if "tariff" in faults else {}
        fields |= {"vat": "77.77"} if "vat" in faults else {}
        fields |= {"capacity": "9.99", "mic": 12} if "no_rate" in faults else {}
        cells = record(s, first - ("overlap" in faults), last, billed, **fields)
        cells = with_net_raised(cells, cents(chance.uniform(-5, 500))) if "net" in faults else cells
        cells[0] = f"19{s.mprn[2:]}" if "stranger" in faults else cells[0]
        bills[0].append(cells)
        cancellation = {"kind": "2S", "cancels": (1, len(bills[0]) + 1)}
        for fault in sorted(faults):
            credit = record(s, first, last, -billed, fields["price"], standing=-fields["standing"], **cancellation)
            bills[1].extend(
                {
                    "twice": [cells],
                    "debit": [record(s, first, last, chance.randint(1, 99), kind="2D")],
                    "credit": [record(s, first, last, -chance.randint(1, 99), kind="2S")],
                    "cancelled": [credit, record(s, first, last, kwh, kind="3S")],
                    "cancelled_short": [record(s, first, last, 11 - billed, **cancellation)],
                    "cancelled_twice": [credit, credit],
                    "cancels_nothing": [record(s, first, last, -kwh, kind="2S", cancels=(9, 99))],
                }.get(fault, [])
            )
    s.stated = {}
    for number, records in enumerate(bills, 1):
        if records:
            s.bill(*records, bill=number)
            s.stated[s.invoice(number)] = sum(cells[-1] for cells in records)
        if number == 1:
            s.later()


def test_an_invoice_is_stated_at_its_records_gross_whatever_is_planted(faulty):
    for number, gross in faulty.stated.items():
        position = faulty.only("invoice_positions", invoice_number=number)
        parts = (position[f"{part}_amount"] for part in ("confirmed", "finding", "unconfirmed"))
        assert (position["stated_amount"], sum(parts)) == (gross, gross)


def test_every_scenarios_invoice_foots_to_its_findings_and_reasons_after_each_build(scenarios_build):
    for marts in (scenarios_build.first_marts, scenarios_build.marts):
        found, unconfirmed = Counter(), Counter()
        for row in marts["findings"]:
            found[row["invoice_id"], row["currency"]] += row["amount"] if row["certainty"] in CERTAIN else 0
        for row in marts["unconfirmed_amounts"]:
            unconfirmed[row["invoice_id"], row["currency"]] += row["amount"]
        assert any(found.values()) and any(unconfirmed.values())
        for row in marts["invoice_positions"]:
            key = row["invoice_id"], row["currency"]
            assert (row["finding_amount"], row["unconfirmed_amount"]) == (found[key], unconfirmed[key]), row
            assert (row["stated_amount"] or 0) == row["confirmed_amount"] + found[key] + unconfirmed[key], row


# A gap in our data never convicts a right bill


def some_of(chance, things):
    """The things that are left when at least one is removed."""
    return sorted(chance.sample(list(things), chance.randint(len(things) // 2, len(things) - 1)))


@given_at_random(24)
def right_but_for_our_gaps(s, chance, turn):
    """Power is steady within a day, and never twice that of another day, so it stays under the ceiling."""
    source = ("reads", "readings", "intervals", "both")[turn % 4]
    last_day = 8 if source in ("intervals", "both") else 24
    kw = {day: Decimal(chance.randint(1000, 1999)) / 1000 for day in range(1, last_day + 1)}
    reading_after = dict(enumerate(accumulate((24 * each for each in kw.values()), initial=1000)))
    metering = "period" if source == "reads" else "interval"
    s.meter_point(metering=metering, mic_kva=chance.choice(["", 12]))
    s.meter(metering=metering, registers="" if source == "reads" else "50")
    s.rate("energy", "0.10", "kWh")
    if source == "reads":
        s.read(0, register(None, reading=1000))
        for first, last in some_of(chance, spans(chance, last_day, 6)):
            used = reading_after[last] - reading_after[first - 1]
            s.read(last, register(used, after=first - 1, reading=reading_after[last]))
    if source in ("readings", "both"):
        s.daily_download(*((day + 1, reading_after[day]) for day in some_of(chance, reading_after)))
    if source in ("intervals", "both"):
        for day in some_of(chance, kw):
            s.intervals(str(nov(day)), kw[day], at=dict.fromkeys(chance.sample(range(48), chance.choice([0, 1, 30]))))
    for number, (first, last) in enumerate(spans(chance, last_day, 3), 1):
        if number == 3:
            s.later()
        s.bill(record(s, first, last, reading_after[last] - reading_after[first - 1]), bill=number)


def test_a_right_bill_has_no_certain_finding_whatever_meter_data_is_removed(right_but_for_our_gaps):
    s = right_but_for_our_gaps
    assert [line["cause"] != "not_settled" for line in s.rows("invoice_variances", account=s.mprn)] == [True] * 6
    for first in (True, False):
        assert [row for row in findings(s, first) if row["certainty"] in CERTAIN] == []


# Each way of crediting closes a finding


WAYS = ("rebill", "adjustment", "two_adjustments", "whole_credit_and_rebill", "second_cancellation", "too_much")


@given_at_random(3 * len(WAYS))
def credited(s, chance, turn):
    """Ten days are overcharged, by their energy, by the record's net, or beyond the bounds of a gap."""
    way, fault = WAYS[turn % len(WAYS)], ("quantity", "net", "gap")[turn // len(WAYS)]
    kwh, extra = chance.randint(100, 900), chance.randint(1000, 9000)
    s.meter_point(metering="period", mic_kva=12)
    s.meter(metering="period", registers="")
    s.rate("energy", "0.10", "kWh")
    s.read(0, register(None, reading=1000))
    s.read(9 if fault == "gap" else 10, register(kwh, reading=1000 + kwh))
    if fault == "net":
        # A sheet is refused if most of its records do not add up, so two right ones go with it.
        s.rate("standing", "0.50", "day")
        sound = [s.record(str(nov(day)), str(nov(day)), standing="0.50") for day in (20, 21)]
        s.bill(with_net_raised(record(s, 1, 10, kwh), cents(extra / 10)), *sound)
    else:
        s.bill(record(s, 1, 10, kwh + extra))
    s.overcharge = cents(
        Decimal(extra - (2 * 12 * 24 if fault == "gap" else 0)) / 10
    )  # The unread day at twice the MIC.
    s.later()

    def credit(size, **fields):
        return record(s, 1, 10, -size, kind="2S", **fields)

    def cancellation(short_by=0):
        if fault == "net":
            return with_net_raised(credit(kwh - short_by, cancels=(1, 2)), -cents(extra / 10))
        return credit(kwh + extra - short_by, cancels=(1, 2))

    rebill, part = record(s, 1, 10, kwh, kind="3S"), chance.randint(1, 99)
    second, third = {
        "rebill": ([cancellation(), rebill], []),
        "adjustment": ([credit(extra)], []),
        "two_adjustments": ([credit(part)], [credit(extra - part)]),
        "whole_credit_and_rebill": ([credit(kwh + extra), rebill], []),
        "second_cancellation": ([cancellation(short_by=part), rebill], [credit(part, cancels=(1, 2))]),
        "too_much": ([credit(extra + part)], []),
    }[way]
    s.bill(*second, bill=2)
    if third:
        s.bill(*third, bill=3)


def test_a_finding_is_closed_by_each_way_of_crediting_it(credited):
    before = [row for row in findings(credited, first=True) if row["certainty"] in CERTAIN]
    assert total(before, "net_amount") == credited.overcharge
    assert total(before, "open_amount") == total(before, "amount") > credited.overcharge
    assert [row for row in findings(credited) if row["open_amount"]] == []
