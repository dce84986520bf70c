"""What may happen to a story's two homes, which the operator's messages keep: one smart, and one that is read."""

from rules.registrations import meter
from rules.scenario import factor, register
from rules.stories.story import INTERVAL, PERIOD, READ_HOME, SMART_HOME, UNITS

HOMES_BILL = 9


def begin(s):
    first = s.middle - 1
    s.turn_to(SMART_HOME)
    s.smart_gain(first)
    s.notice("105L", s.middle + 2, MPBusinessReference="END")
    smart_day(s, s.serial, range(s.pick(24, 48)))
    records = [s.record(s.day, s.day, energy={"24H": (100, s.figure())}, standing=s.figure())]
    s.turn_to(READ_HOME)
    s.gain(first)
    opening_read(s)
    closing_read(s, s.middle + 1, sent=1)
    s.notice("105L", s.middle + 2, MPBusinessReference="END")
    records.append(s.record(s.first, s.last, energy={"24H": (100, s.figure())}, standing=s.figure()))
    s.bill(*records, bill=HOMES_BILL, recipient=s.recipient)


def smart_day(s, serial, intervals):
    left_out = {number: None for number in range(48) if number not in intervals}
    channel = s.channel(s.day, s.figure(), left_out, register="70")
    s.message(s.day, channel, serial=serial, stamp=f"{s.december()}T06:00:00")


def opening_read(s, sent=1):
    estimate = factor("24H", s.middle - 1, estimated=s.chance.randint(1, 9000))
    s.read(s.middle - 1, register(None), kind="320", ref="OPEN", sent=sent, factors=[estimate], LoadProfileCode=1)


def closing_read(s, day, sent):
    s.read(day, register(s.chance.randint(1, 500), s.middle - 1), kind="310", ref="CLOSE", sent=sent)


def some_day(s):
    return s.middle + s.pick(-1, 0, 1)


def characteristics_changed(s):
    """At typed meter points too, where the change is only a difference."""
    for point in (INTERVAL, PERIOD, SMART_HOME, READ_HOME):
        s.turn_to(point)
        stated = {"DUOS_Group": s.pick(s.tariff, s.other_tariff), "MaximumImportCapacity": s.chance.randint(1, 20)}
        stated["MeterConfigurationCode"] = s.pick(None, None, None, "MCC01", "MCC12", "MCC99")
        s.notice("301", some_day(s), sent=s.pick(1, 2, 3), **stated)
        s.notice(s.pick("106D", "106E"), some_day(s))
    s.notice("115", some_day(s), SupplierUnitID=s.pick(*UNITS[s.jurisdiction]))
    s.notice("114")


def registration_cancelled(s):
    s.turn_to(s.pick(SMART_HOME, READ_HOME))
    s.notice(s.pick("111", "111A"), MPBusinessReference=f"B{s.middle - 1}", sent=2)


def customer_leaves_early(s):
    s.turn_to(SMART_HOME)
    with s.during(s.pick(0, s.step)):
        s.notice("105L", s.middle, MPBusinessReference="EARLY", sent=2)
    if s.pick(True, False):
        s.notice("111L", MPBusinessReference="EARLY", sent=3)
    else:
        s.gain(s.middle + 1, MeterConfigurationCode="MCC12", sent=3)


def change_of_supplier_read_corrected(s):
    s.turn_to(READ_HOME)
    kind, ref = s.pick(("310W", "CLOSE"), ("320W", "OPEN"))
    s.withdraw(ref, kind, sent=2)
    if s.pick(True, False):
        closing_read(s, s.middle, sent=s.pick(2, 3))
        opening_read(s, sent=3)


def smart_meter_exchanged(s):
    """The exchange and the new meter's data come in either order, and the old meter's day may be sent again."""
    s.turn_to(SMART_HOME)
    steps = s.chance.sample([0, s.step], 2)
    with s.during(steps[0]):
        s.notice("331", s.middle, meter("New", "77", "70"), meter("Removed", s.serial), sent=2)
    with s.during(steps[1]):
        smart_day(s, "77", range(24, 48))
    if s.sometimes():
        smart_day(s, s.serial, range(s.pick(20, 24)))


def period_meter_exchanged(s):
    s.turn_to(READ_HOME)
    meters = meter("Removed", s.serial, register(9, s.middle - 1)), meter("New", "88", register(None))
    s.notice("332", s.middle, *meters, NetworksReferenceNumber="X", sent=2)
    if s.sometimes():
        s.withdraw("X", "332W", sent=3)


def home_typed(s):
    s.turn_to(s.pick(SMART_HOME, READ_HOME))
    columns = {"follow_messages": s.pick("true", "false"), "duos_tariff": s.other_tariff, "mic_kva": s.figure()}
    s.meter_point(metering=s.pick("interval", "period"), **s.some_days() | columns)
    if s.pick(True, False):
        s.meter(metering=s.pick("interval", "period"), **s.some_days())


def registration_waits(s):
    """For its date, for its supplier unit, or to be sent at all."""
    s.turn_to(READ_HOME + 1)
    unit = f"SU_42{s.number:04d}"
    parts = [
        lambda: s.gain(None, "101", SupplierUnitID=unit),
        lambda: s.notice("331", s.middle, meter("New", s.serial, "70"), sent=2),
        lambda: s.row("supplier_units", supplier_unit=unit, participant=s.participant, jurisdiction=s.jurisdiction),
    ]
    last, *others = s.chance.sample(parts, 3)
    with s.during(0):
        s.notice("105L", s.middle + 2)
        for part in others:
            part()
    last()


EVENTS = [
    characteristics_changed,
    registration_cancelled,
    customer_leaves_early,
    change_of_supplier_read_corrected,
    smart_meter_exchanged,
    period_meter_exchanged,
    home_typed,
    registration_waits,
]
