"""One random story: a scenario with days of its own, whose files and decisions arrive over several steps.

Net demand and the SEM are rebuilt by day, for every supplier unit at once. So stories share their units and never
their days: on a shared day, one story's change would rebuild another's rows, and hide that its own had not.
"""

import random
from contextlib import contextmanager

from rules.bills import Supplier
from rules.flows import Party
from rules.registrations import Customer
from rules.scenario import nov

DAYS_APART = 4
FIRST_DAY = -302  # 2 January 2023, as a day of November
UNITS = {"ROI": {"SU_400901": "PT_400900", "SU_400951": "PT_400950"}, "NI": {"SU_500901": "PT_500900"}}
PARTICIPANTS = ["PT_400900", "PT_400950", "PT_500900"]
ALL_DAY_PROFILE, DAY_AND_NIGHT_PROFILE = "1", "2"
INTERVAL, PERIOD, LATECOMER, SMART_HOME, READ_HOME = range(5)  # a story's meter points


class Story(Supplier, Party, Customer):
    """It is supplied from the day before `day` to the day after. Most of what happens is about `day`."""

    def __init__(self, number, steps, seed, jurisdiction="ROI", timeslots=("24H",)):
        super().__init__(number, steps)
        self.steps = steps
        self.chance = random.Random(f"{seed} {number}")
        self.jurisdiction = jurisdiction
        self.timeslots = timeslots
        self.profile = ALL_DAY_PROFILE if timeslots == ("24H",) else DAY_AND_NIGHT_PROFILE
        self.unit, self.participant = self.pick(*UNITS[jurisdiction].items())
        self.middle = FIRST_DAY + DAYS_APART * number
        self.first, self.day, self.last = (str(nov(self.middle + offset)) for offset in (-1, 0, 1))
        self.supplied = {"valid_from": self.first, "valid_to": self.last}
        self.step = 0
        self.told = []

    @property
    def is_northern(self):
        return self.jurisdiction == "NI"

    def tell(self, step, *events):
        for event in events:
            self.told.append(f"{step}: {event.__name__}")
            with self.during(step):
                event(self)

    @contextmanager
    def during(self, step):
        before = self.step
        self.step, self._delivery = step, self.steps[step]
        yield
        self.step, self._delivery = before, self.steps[before]

    def decide(self, decision, *arguments, **options):
        """An analyst decides between the last build and this step's."""
        with self.during(self.step - 1):
            self.once_built(lambda settings: decision(settings, "analyst", *arguments, **options))

    def pick(self, *choices):
        return self.chance.choice(choices)

    def sometimes(self):
        return self.chance.random() < 0.3

    def figure(self, low=1, high=99):
        return f"{self.chance.randint(low * 100, high * 100) / 100:.2f}"

    def december(self):
        """Messages are stamped and statements published on the same few days, so each statement knows only some."""
        return f"2023-12-0{self.chance.randint(1, 5)}"

    def some_days(self):
        return self.pick(self.supplied, {"valid_from": self.day, "valid_to": self.pick(self.day, self.last)})
