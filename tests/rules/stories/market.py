"""What may happen to a story's net demand and its SEM statements."""

from datetime import date

from rules.scenario import factor, register
from rules.stories.story import ALL_DAY_PROFILE
from rules.wholesale import start_of, starts
from shadowsettle.decisions import request_net_demand

PERIODS = (1, 25)
SMART = 9  # a meter point that only a story with a timeslot curve has
SMART_TIMESLOTS = ("01D", "01N", "01P")


def begin(s):
    calendar(s, "D+1", "D+4")
    s.loss_factor("1.05", **s.supplied)
    aggregate(s)
    s.determinant(s.figure(), periods=PERIODS, day=s.day)
    for component in ("ENCEX", "IMPCEX", "CIMB"):
        s.billed(s.figure(), component, periods=PERIODS, day=s.day)
    price(s, "ENCEX")
    price(s, "CIMB")
    sem_rate(s)
    sem_invoice(s)


def calendar(s, *runs):
    for run, published_on in zip(runs, sorted(s.december() for _ in runs), strict=True):
        s.row("calendar", settlement_date=s.day, run=run, published_on=published_on)


def aggregate(s, kind=None, run=20):
    kind = kind or (595 if s.is_northern else 596)
    stated = {591: {"profiles": {s.profile: s.figure()}}, 598: {"GeneratorID": s.generator}}.get(kind, {})
    s.aggregate(kind, s.figure(), run=run, day=s.day, sent=s.december(), **stated)


def price(s, component):
    for period in PERIODS:
        key = {"component": component, "jurisdiction": s.jurisdiction, "interval_start": start_of(period, s.day)}
        s.row("prices", price=s.figure(), **key)


def sem_rate(s, **columns):
    s.rate("IMPCEX", s.figure(), "MWh", scheme="SEM", tariff=s.jurisdiction, **s.supplied, **columns)


def sem_invoice(s):
    s.sem_invoice(1, s.figure(), "initial", s.december(), first=s.day, last=s.day)


def load_profile(s, code, days, timeslot=""):
    ends = [f"{minutes // 60:02}:{minutes % 60:02}" for minutes in range(15, 97 * 15, 15)]
    lines = [",".join(["Date", *ends, *[""] * 4])]
    for day in days:
        cells = [f"0.0000{s.chance.randint(10, 99)}"] * len(starts(day, 15))
        if len(cells) == 92:
            cells[4:4] = ["0"] * 4
        lines.append(",".join([f"{day:%d/%m/%Y}", *cells, *[""] * (100 - len(cells))]))
    s.file("csv", lines, prefix=f"{'NI_' if s.is_northern else ''}LP{code}_{timeslot}_")


def aggregates_sent(s):
    for kind in s.chance.sample([591, 595, 598, None], 2):
        aggregate(s, kind, run=s.pick(10, 20, 20, 30))


def calendar_corrected(s):
    with s.during(0):
        aggregate(s, run=30)
    calendar(s, *s.pick(["D+4"], ["D+1", "D+4", "M+4"], ["D+4", "M+4", "ADHOC"]))


def loss_factor_corrected(s):
    s.loss_factor(s.figure(1, 2), withdrawn="true" if s.sometimes() else "", **s.some_days())


def profile_corrected(s):
    load_profile(s, ALL_DAY_PROFILE, [date.fromisoformat(s.day)])


def timeslot_curve_sent(s):
    """It takes the place of the profile on its days, and is sometimes itself a correction."""
    days = [date.fromisoformat(day) for day in s.pick([s.day], [s.first, s.day, s.last])]
    timeslot = s.pick(*SMART_TIMESLOTS)
    with s.during(0):
        s.turn_to(SMART)
        if sum(event.endswith("timeslot_curve_sent") for event in s.told) == 1:  # A file may give a row only once.
            s.profiled_site(**s.supplied)
        registers = [register(s.chance.randint(1, 50), s.middle - 2, slot) for slot in SMART_TIMESLOTS]
        factors = [factor(slot, s.middle - 1, actual=s.chance.randint(1, 9000)) for slot in SMART_TIMESLOTS]
        s.read(s.middle + 1, *registers, factors=factors)
        if s.sometimes():
            load_profile(s, s.profile, days, timeslot)
    load_profile(s, s.profile, days, timeslot)


def determinants_sent(s):
    statement = s.pick("indicative", "initial", "revision_1")
    s.determinant(s.figure(), statement, periods=PERIODS, day=s.day)
    if statement != "indicative":
        s.billed("50.00", statement=statement, periods=PERIODS, day=s.day)
        s.sem_invoice(2, "5.00", statement, "2024-03-04", first=s.day, last=s.day)


def statement_sent(s):
    s.billed(s.figure(), statement=s.pick("indicative", "initial"), periods=PERIODS[1:], day=s.day)
    sem_invoice(s)


def price_or_position_sent(s):
    if s.pick(True, False):
        price(s, "ENCEX")
    else:
        s.row("positions", supplier_unit=s.unit, interval_start=start_of(1, s.day), position_mwh=s.figure())


def sem_rate_corrected(s):
    sem_rate(s, withdrawn="true" if s.sometimes() else "")


def net_demand_requested(s):
    s.decide(request_net_demand, date.fromisoformat(s.last))


EVENTS = [
    aggregates_sent,
    calendar_corrected,
    loss_factor_corrected,
    profile_corrected,
    timeslot_curve_sent,
    determinants_sent,
    statement_sent,
    price_or_position_sent,
    sem_rate_corrected,
    net_demand_requested,
]
