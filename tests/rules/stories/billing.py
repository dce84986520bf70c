"""What may happen to a story's network bills and levies, and to their rates."""

from datetime import date

from rules.stories.story import INTERVAL, PERIOD
from shadowsettle.decisions import choose_statement

DUOS, SECOND_DUOS, TUOS, LEVY, SUPPLIER_TUOS, CREDIT = range(1, 7)  # a story's invoices, in order of date
DAY_BEFORE, DAY_AFTER = 7, 8


def begin(s):
    for charge, per, scheme in rated(s):
        s.rate(charge, s.figure(), per, scheme=scheme)
    distribution_bill(s)
    transmission_bill(s)
    levy(s)
    if s.is_northern:
        s.row("tariff_groups", jurisdiction="NI", tariff=s.tariff, tariff_group=s.tariff)
        s.enter("SONI_SUPPLIER_TUOS", s.day, s.day, bill=SUPPLIER_TUOS, invoiced_net=s.figure())
    else:
        unit_mapped(s, s.unit)


def rated(s):
    if s.is_northern:
        return [
            ("CONS", "kWh", "NI_DUOS"),
            ("STAND", "day", "NI_DUOS"),
            ("CONS", "kWh", "NI_TUOS"),
            ("pso", "kWh", "NI_PSO"),
        ]
    return [("energy", "kWh", "ROI_DUOS"), ("standing", "day", "ROI_DUOS"), ("NTC", "MWh", "ROI_TUOS")]


def distribution_bill(s, bill=DUOS, is_credit=False):
    sign = "-" if is_credit else ""
    records = []
    for line, (point, timeslots) in enumerate([(INTERVAL, s.pick(["24H"], ["00D", "00N"])), (PERIOD, s.timeslots)], 2):
        s.turn_to(point)
        first, last = (s.day, s.day) if bill != SECOND_DUOS else s.pick((s.day, s.day), (s.first, s.last))
        if s.is_northern:
            kind, days = "CAN" if is_credit else "", {"first": first, "last": last}
            records += [
                s.detail(f"{kind}CONS", -100 if is_credit else 100, "0.1", sign + s.figure(), timeslot="24H", **days),
                s.detail(f"{kind}STAND", f"{sign}1", 1, sign + s.figure(), **days),
                s.detail("VAT", 10, "0.2", sign + s.figure(), **days),
            ]
        else:
            energy = {timeslot: (f"{sign}100", sign + s.figure()) for timeslot in timeslots}
            credit = {"kind": "2S", "cancels": (DUOS, line)} if is_credit else {}
            records.append(s.record(first, last, energy=energy, standing=sign + s.figure(), capacity="0.00", **credit))
    if s.is_northern:
        s.northern_bill(*records, bill=bill)
    else:
        s.bill(*records, bill=bill, recipient=s.recipient, issued=f"2023120{bill}1{s.step}0000")


def transmission_bill(s):
    s.turn_to(INTERVAL)
    if s.is_northern:
        detail = s.detail("CONS", 100, "0.1", s.figure(), timeslot="24H", first=s.day, last=s.day)
        s.northern_bill(detail, bill=TUOS, sender="SONI")
        return
    day = dict.fromkeys(["Inv Det Start Date", "Inv Det End Date"], date.fromisoformat(s.day))
    charges = [s.tuos_charge("NTC", s.figure(), 1, s.figure(), account=account) for account in (s.mprn, "NQH DEMAND")]
    s.tuos_bill(*([row | day for row in charge] for charge in charges), bill=TUOS)


def levy(s, **columns):
    s.enter("NI_PSO" if s.is_northern else "ROI_PSO", s.first, s.last, bill=LEVY, invoiced_net=s.figure(), **columns)


def unit_mapped(s, unit):
    s.row("tuos_supplier_units", account_code=f"A{s.number}", vmeter_name="NQH DEMAND", supplier_unit=unit)


def bills_sent_again(s):
    distribution_bill(s)
    transmission_bill(s)


def days_billed_again(s):
    distribution_bill(s, SECOND_DUOS)


def bill_credited(s):
    with s.during(s.pick(0, s.step)):
        distribution_bill(s, SECOND_DUOS)
    distribution_bill(s, CREDIT, is_credit=True)


def one_day_billed(s, bill, day):
    kwh = s.chance.randint(1, 200)
    if s.is_northern:
        s.northern_bill(s.detail("CONS", kwh, "0.1", s.figure(), timeslot="24H", first=day, last=day), bill=bill)
    else:
        record = s.record(day, day, energy=dict.fromkeys(s.timeslots, (kwh, s.figure())))
        s.bill(record, bill=bill, recipient=s.recipient, issued=f"2023120{bill}1{s.step}0000")


def shared_read_billed(s):
    """Bills for the days on either side close the set of the story's read. The first then comes, changes or moves."""
    s.turn_to(PERIOD)
    with s.during(0):
        one_day_billed(s, DAY_AFTER, s.last)
        if is_sent_again := s.pick(True, False):
            one_day_billed(s, DAY_BEFORE, s.first)
    one_day_billed(s, DAY_BEFORE, s.pick(s.first, "2022-12-01") if is_sent_again else s.first)


def levy_entered_again(s):
    levy(s, withdrawn=s.pick("", "true"))


def rate_corrected(s):
    charge, per, scheme = s.pick(*rated(s))
    s.rate(charge, s.figure(), per, scheme=scheme, **s.some_days())


def rate_withdrawn(s):
    charge, per, scheme = s.pick(*rated(s))
    s.rate(charge, 1, per, scheme=scheme, withdrawn="true", **s.pick({}, s.some_days()))


def charge_first_rated(s):
    """A DUoS amount of zero becomes a line only once its charge has a rate."""
    if s.is_northern:
        s.rate("STAND", s.figure(), "day", scheme="NI_TUOS")
    else:
        s.rate("capacity", s.figure(), "kVA-day")


def statement_chosen(s):
    s.decide(choose_statement, s.invoice(SUPPLIER_TUOS if s.is_northern else TUOS), "indicative")


def account_mapped_again(s):
    unit_mapped(s, "SU_400951" if s.unit == "SU_400901" else "SU_400901")


EVENTS = [
    bills_sent_again,
    days_billed_again,
    bill_credited,
    shared_read_billed,
    levy_entered_again,
    rate_corrected,
    rate_withdrawn,
    charge_first_rated,
    statement_chosen,
    account_mapped_again,
]
