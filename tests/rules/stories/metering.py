"""What may happen to a story's meter points, and the messages about them."""

from decimal import Decimal

from rules.scenario import factor, nov, register
from rules.stories.story import DAY_AND_NIGHT_PROFILE, INTERVAL, LATECOMER, PARTICIPANTS, PERIOD, UNITS
from shadowsettle.decisions import ignore_exceptions, override_usage_factor
from shadowsettle.errors import UsageError


def begin(s):
    recipient(s, s.participant)
    s.turn_to(PERIOD)
    s.profiled_point(**s.supplied)
    s.meter(metering="period", registers="")
    read(s, "300", "A", -2, 1, sent=1)
    s.turn_to(INTERVAL)
    s.meter_point(mic_kva=s.figure(), **s.supplied)
    s.meter(registers="50 51 52", generator_id=s.generator)
    intervals(s, s.day, "2023-12-01")


def recipient(s, participant, **columns):
    s.row("recipients", recipient_id=s.recipient, participant=participant, jurisdiction=s.jurisdiction, **columns)


def intervals(s, day, stamped, **message):
    minutes = s.pick(15, 30)
    channels = [s.channel(day, s.figure(), {3: None} if s.chance.random() < 0.1 else None, minutes=minutes)]
    if s.sometimes():
        channels.append(s.channel(day, s.figure(), register="51", unit="KVR", minutes=minutes))
    if s.sometimes():
        channels.append(s.channel(day, s.figure(), register="52", minutes=minutes))
    s.message(day, *channels, stamp=f"{stamped}T06:00:00", version=s.pick(1, 2), **message)


def read(s, kind, ref, after, day, sent):
    """`after` and `day` count from the story's own day."""
    after, day = s.middle + after, s.middle + day
    timeslots = s.timeslots if len(s.timeslots) == 1 else s.pick(s.timeslots, s.timeslots, ("24H",), ("24H", "00D"))
    factors = [factor(slot, after + 1, actual=s.chance.randint(1, 9000)) for slot in timeslots]
    factors += [factor(slot, day + 1, estimated=s.chance.randint(1, 9000)) for slot in timeslots]
    registers = [register(s.chance.randint(1, 500), after, slot) for slot in timeslots]
    s.read(day, *registers, kind=kind, factors=factors, ref=ref, sent=sent)


def interval_day_sent_again(s):
    s.turn_to(INTERVAL)
    intervals(s, s.day, s.december())
    if s.sometimes():
        intervals(s, s.pick(s.first, s.day, s.last), s.december())


def smart_meter_download(s):
    s.turn_to(INTERVAL)
    s.download(*((f"{nov(s.middle + offset):%d-%m-%Y} {s.pick(10, 11)}:00", s.figure()) for offset in (0, 1)))


def cumulative_readings(s):
    s.turn_to(INTERVAL)
    for step, offset in zip((0, s.step, s.step), s.chance.sample([-1, 0, 1], 3), strict=True):
        day, reading = s.middle + offset, 1000 + 100 * offset + s.chance.randint(0, 99)
        with s.during(step):
            if s.pick(True, False):
                s.read(day, register(None, reading=reading), kind="345")
            else:
                s.daily_download((day, reading))


def read_replaced(s):
    s.turn_to(PERIOD)
    read(s, "300", "A", -2, s.pick(0, 1), sent=s.pick(2, 3, 4))


def read_withdrawn(s):
    s.turn_to(PERIOD)
    s.withdraw("A", sent=s.pick(2, 3, 4))


def tangled_reads(s):
    """Few references, days and stamps, so that messages collide, and a withdrawal may come before its read."""
    s.turn_to(PERIOD)
    for step in (s.step, *s.chance.choices(range(s.step + 1), k=s.chance.randint(3, 7))):
        kind = s.pick("300", "300", "300", "300S", "305", "310", "320", "300W", "300W", "320W")
        message = {"ref": s.pick(*"ABC"), "sent": s.chance.randint(1, 4)}
        after, day = sorted(s.chance.sample([-2, -1, 0, 1], 2))
        with s.during(step):
            if kind.endswith("W"):
                s.withdraw(kind=kind, **message)
            elif kind == "320":
                s.read(s.middle + max(after, -1), register(None), kind=kind, **message)
            else:
                read(s, kind, after=after, day=day, **message)


def meter_point_corrected(s):
    correction = s.pick(
        {"supplier_unit": s.pick(*UNITS[s.jurisdiction]), "duos_tariff": s.other_tariff},
        {"loss_factor_code": "UNKNOWN", "mic_kva": s.figure()},
        {"load_profile": DAY_AND_NIGHT_PROFILE, "mic_kva": s.figure()},
        {"status": "inactive"},
    )
    columns = s.some_days() | correction
    s.turn_to(INTERVAL)
    s.meter_point(**columns)
    s.turn_to(PERIOD)
    s.profiled_point(**columns)


def meter_point_withdrawn(s):
    s.turn_to(s.pick(INTERVAL, PERIOD))
    s.meter_point(withdrawn="true", **s.some_days())


def meter_point_registered_late(s):
    s.turn_to(LATECOMER)
    with s.during(0):
        intervals(s, s.day, s.december())
    s.site(registers="50 51 52", **s.supplied)


def meter_corrected(s):
    s.turn_to(s.pick(INTERVAL, PERIOD))
    s.meter(**s.pick({"withdrawn": "true"}, {"valid_to": s.first}, {"registers": "50 51 52", "generator_id": "OTHER"}))


def recipient_corrected(s):
    other = s.pick(*(participant for participant in PARTICIPANTS if participant != s.participant))
    recipient(s, other, **s.pick({}, {"valid_from": s.day}, {"withdrawn": "true"}))


def override_if_allowed(*arguments):
    """Some reads give a day-and-night meter 24H in place of its own timeslots, whose overrides are then refused."""
    try:
        override_usage_factor(*arguments)
    except UsageError as error:
        if "added on top" not in str(error):
            raise


def usage_factor_overridden(s):
    first, last = nov(s.middle + s.pick(-1, 0)), nov(s.middle + s.pick(0, 1))
    of = s.mprn_of(PERIOD), s.timeslots[0]
    with s.during(1):
        s.decide(override_if_allowed, *of, Decimal(s.figure()), first, last)
    s.decide(override_if_allowed, *of, s.pick(None, Decimal(s.figure())), nov(s.middle), last)


def exception_ignored(s):
    s.turn_to(INTERVAL)
    with s.during(0):
        intervals(s, s.day, s.december(), serial="999")
    is_reopened = s.sometimes()
    if is_reopened:
        with s.during(1):
            s.decide(ignore_exceptions, s.mprn)
    s.decide(ignore_exceptions, s.mprn, is_ignored=not is_reopened)


EVENTS = [
    interval_day_sent_again,
    smart_meter_download,
    cumulative_readings,
    read_replaced,
    read_withdrawn,
    tangled_reads,
    meter_point_corrected,
    meter_point_withdrawn,
    meter_point_registered_late,
    meter_corrected,
    recipient_corrected,
    usage_factor_overridden,
    exception_ignored,
]
