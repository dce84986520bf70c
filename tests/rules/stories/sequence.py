"""Many stories side by side, in four steps.

0. Every story begins.
1. Half of the stories have an event, and what they all share is corrected.
2. Each story has its last event. No later change reaches its rows, so a stale one stays stale.
3. A few more stories have theirs, all of one kind, so that the build leaves most models out.
"""

import random
from datetime import date, timedelta

from rules.bills import describe_the_networks
from rules.harness import describe_the_supplier
from rules.scenario import Delivery
from rules.stories import billing, gb, market, metering, portfolio
from rules.stories.story import ALL_DAY_PROFILE, DAY_AND_NIGHT_PROFILE, Story
from shadowsettle.decisions import request_estimates

EVENTS = metering.EVENTS + portfolio.EVENTS + billing.EVENTS + market.EVENTS + gb.EVENTS
YEAR = [date(2023, 1, 1) + timedelta(n) for n in range(365)]
MOST_STORIES = 82  # whose days fit between January and November
KINDS_OF_SITE = [("ROI", ("24H",)), ("ROI", ("00D", "00N")), ("NI", ("24H",))]


def make_sequence(seed):
    """The deliveries, and the stories in them.

    Every event is the last of two stories, at different kinds of site, as far as the year has room. One serves for the
    portfolio's, whose homes are the same in every story.
    """
    chance = random.Random(seed)
    steps = [Delivery() for _ in range(4)]
    endings = [(2, event, KINDS_OF_SITE[0]) for event in EVENTS]
    again = [event for event in EVENTS if event not in portfolio.EVENTS]
    room = MOST_STORIES - len(EVENTS) - len(KINDS_OF_SITE)
    endings += [(2, event, chance.choice(KINDS_OF_SITE[1:])) for event in chance.sample(again, min(room, len(again)))]
    only_event = chance.choice(EVENTS)
    endings += [(3, only_event, site) for site in KINDS_OF_SITE]
    chance.shuffle(endings)

    shared = Story(0, steps, seed)
    shared.tell(0, describe_the_supplier, describe_the_networks, describe_what_is_shared)
    shared_count = len(SHARED_EVENTS) if seed % 2 else len(SHARED_EVENTS) // 2
    shared.tell(1, month_estimated, aggregate_sent_without_a_calendar, *chance.sample(SHARED_EVENTS, shared_count))
    stories = [shared]
    for number, (step, event, site) in enumerate(endings, 1):
        story = Story(number, steps, seed, *site)
        story.tell(0, portfolio.begin, metering.begin, billing.begin, market.begin)
        if chance.random() < 0.5:
            story.tell(1, chance.choice(EVENTS))
        story.tell(step, event)
        stories.append(story)
    assert stories[-1].last < "2023-12-01", "The stories' days must end before their messages and statements begin."
    return steps, stories


def describe_what_is_shared(s):
    for s.jurisdiction, code in (("NI", ALL_DAY_PROFILE), ("ROI", ALL_DAY_PROFILE), ("ROI", DAY_AND_NIGHT_PROFILE)):
        market.load_profile(s, code, YEAR)
    for charge in ("pso_domestic", "pso_small", "pso_large"):
        s.rate(charge, s.figure(), "kVA-month" if charge == "pso_large" else "month", scheme="ROI_PSO", tariff="")
    s.rate("interim_levy", 5, "MWh", scheme="GB_CFD", tariff="")


def month_estimated(s):
    s.decide(request_estimates, date(2023, s.chance.randint(1, 9), 1))


def aggregate_sent_without_a_calendar(s):
    """The stories' own aggregates are exceptions only by chance."""
    market.aggregate(s)


def unit_changes_hands(s):
    s.row("supplier_units", supplier_unit="SU_400951", participant="PT_400900", jurisdiction="ROI")


def day_band_moved(s):
    every_day = {"months": "1-12", "weekdays": "1-7", "clock": "UTC"}
    s.row("time_bands", timeslot="00D", from_time="09:00", to_time="22:00", **every_day)
    s.row("time_bands", timeslot="00N", from_time="22:00", to_time="09:00", **every_day)


def holiday_lengthened(s):
    s.row("holiday_periods", holiday_period="2022", valid_from="2022-12-25", valid_to="2023-02-20")


def day_and_night_profile_corrected(s):
    """One day changes the sum over the year, and so the share of every other."""
    market.load_profile(s, DAY_AND_NIGHT_PROFILE, YEAR[-1:])


def charge_redefined(s):
    s.row("charges", scheme="NI_TUOS", charge="CONS", determinant="loss_adjusted_energy")


def tuos_charge_mapped_again(s):
    s.row("tuos_determinants", charge="NTC", quantity_code="Q_NTC", rate_code="R_NTC", timeslot="00D")


def tariffs_grouped_again(s):
    for number in range(1, 2 * len(EVENTS), 2):
        for jurisdiction in ("ROI", "NI"):
            s.row("tariff_groups", jurisdiction=jurisdiction, tariff=f"T{number}", tariff_group="domestic")


def vat_corrected(s):
    s.rate("vat", "0.135", "fraction", tariff="", valid_from="2023-12-02")


# An odd seed, as the suite's is, takes them all. Each reaches many stories, and may rebuild rows that another wrongly
# left stale, so an even seed takes only half.
SHARED_EVENTS = [
    unit_changes_hands,
    day_band_moved,
    holiday_lengthened,
    day_and_night_profile_corrected,
    charge_redefined,
    tuos_charge_mapped_again,
    tariffs_grouped_again,
    vat_corrected,
]
