"""The made-up supplier's sites, and the reference tables that describe them. Its homes come from messages."""

import csv
import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import chain
from pathlib import Path
from typing import Literal

PARTICIPANT = "PT_400900"
RECIPIENT_ID = "S90"
SUPPLIER_UNIT = "SU_400901"
SUPPLIED_FROM = date(2025, 1, 1)
HOMES_FROM = date(2026, 9, 1)
FIRST_DAY = date(2026, 10, 1)
LAST_DAY = date(2026, 10, 31)

# Each step of the scale adds one of each business, and this many homes.
HOMES = 24
BUSINESSES = (
    # trade, DUoS tariff, MIC in kVA, highest load as a percentage of the MIC
    ("Dairy", "DG7", 4200, 80),
    ("Cold store", "DG7", 1800, 75),
    ("Quarry", "DG7", 2600, 70),
    ("Data hall", "DG7", 3500, 80),
    ("Brewery", "DG7", 2200, 75),
    ("Sawmill", "DG7", 3000, 70),
    ("Foundry", "DG7", 2400, 80),
    ("Hotel", "DG6", 400, 70),
    ("Feed mill", "DG7", 900, 75),
    ("Bakery", "DG6", 450, 75),
    ("Laundry", "DG6", 300, 110),
    ("Print works", "DG7", 1500, 70),
)
# Those homes have smart meters. The first one's data is downloaded, and these, the next three, each have an event.
NEW_CONNECTIONS = {"New build": date(2026, 10, 16)}
NEW_TARIFFS = {"Lodge": (date(2026, 10, 16), "DG2")}
EXCHANGED_AT_NOON = {"Mews": date(2026, 10, 12)}
# The three after them are ordinary homes whose bills are wrong.
_MISBILLED = ("Villa", "Chalet", "Studio")
EVENTFUL_HOMES = dict(enumerate((*NEW_CONNECTIONS, *NEW_TARIFFS, *EXCHANGED_AT_NOON, *_MISBILLED), start=1))
# Each step also adds these homes, whose meters are read at the end of each month. DG2 has day and night registers.
READ_HOMES = (
    ("Flat", "DG1"),
    ("Maisonette", "DG1"),
    ("Farmhouse", "DG2"),
    ("Cottage", "DG2"),
    ("Bungalow", "DG1"),
    ("Townhouse", "DG1"),
)
# This home's meter is exchanged when September is read.
EXCHANGED_AT_READ = "Farmhouse"
# One read is sent three times too high and then corrected. Another is withdrawn, and nothing replaces it.
MISREAD, MISREAD_TIMES, WITHDRAWN = "Cottage", 3, "Bungalow"
# One read states this many kWh more than its meter's readings advanced by.
_OVERSTATED_KWH = {"Maisonette": 100}
# A business and a home move to another supplier in the month. Two sites each have a day whose data never comes.
LEAVES_AFTER = {"Print works": date(2026, 10, 20), "Townhouse": date(2026, 10, 20)}
LOST_DAY = {"Hotel": date(2026, 10, 24), "New build": date(2026, 10, 28)}
# These trades are on the TUoS invoice.
TUOS_TRADES = ("Dairy", "Cold store", "Laundry")

# The supplier enters the North late in the month, with the same three sites at every scale.
NI_PARTICIPANT, NI_RECIPIENT_ID, NI_SUPPLIER_UNIT = "PT_500900", "N90", "SU_500901"
NI_SUPPLIED_FROM = date(2026, 10, 26)
NI_TARIFF = "T101"
NI_BUSINESSES = (("Creamery", 900), ("Boatyard", 600), ("Linen mill", 350))

Feed = Literal["341", "343", "download", "300"]


@dataclass(frozen=True)
class Site:
    """A meter point with one meter at a time."""

    number: int
    trade: str
    tariff: str
    feed: Feed
    mic_kva: int | None
    peak_watts: int
    seed: int
    is_northern: bool = False

    @property
    def mprn(self) -> str:
        return str((81_000_000_000 if self.is_northern else 10_000_000_000) + self.number)

    @property
    def tuos_tariff(self) -> str | None:
        if self.is_northern:
            return self.tariff
        return "DTS-D1" if self.trade in TUOS_TRADES else None

    @property
    def first_supplied_day(self) -> date:
        if self.is_typed:
            return NI_SUPPLIED_FROM if self.is_northern else SUPPLIED_FROM
        return NEW_CONNECTIONS.get(self.trade, HOMES_FROM)

    @property
    def days_supplied(self) -> list[date]:
        """The days of October on which the site is supplied."""
        return days(max(FIRST_DAY, self.first_supplied_day), self.last_supplied_day or LAST_DAY)

    @property
    def is_typed(self) -> bool:
        """Whether the site is in the meter points table. Businesses are, as no message gives a name or TUoS tariff."""
        return self.feed == "341"

    @property
    def configuration(self) -> str:
        """A home's meter configuration code."""
        return {"DG1": "MCC01", "DG2": "MCC02"}[self.tariff] if self.metering == "period" else "MCC12"

    @property
    def new_serial_number(self) -> str:
        """The serial number of the meter that an exchange puts in."""
        return str(60_000_000 + self.number)

    @property
    def serial_number(self) -> str:
        return str(30_000_000 + self.number)

    @property
    def metering(self) -> str:
        return "period" if self.feed == "300" else "interval"

    @property
    def load_profile(self) -> str | None:
        return {"DG1": "01", "DG2": "02"}[self.tariff] if self.metering == "period" else None

    @property
    def loss_factor_code(self) -> str:
        return "MV" if self.tariff == "DG7" else "LV"

    @property
    def interval_minutes(self) -> int:
        return 15 if self.feed == "341" and not self.is_northern else 30

    @property
    def registers(self) -> tuple[str, ...]:
        """The registers that record intervals."""
        return {"341": ("50", "51"), "300": ()}.get(self.feed, ("70",))

    @property
    def last_supplied_day(self) -> date | None:
        return LEAVES_AFTER.get(self.trade)

    @property
    def misread(self) -> "Site":
        """The site as a read that is too high shows it."""
        return replace(self, peak_watts=self.peak_watts * MISREAD_TIMES)

    def has_data(self, day: date) -> bool:
        """Whether the supplier was sent this day's intervals."""
        return day != LOST_DAY.get(self.trade) and self.first_supplied_day <= day <= (self.last_supplied_day or day)


@dataclass(frozen=True)
class Portfolio:
    """The sites in the Republic, made afresh on each pass so that no scale has to fit in memory."""

    scale: int
    seed: int

    def __iter__(self) -> Iterator[Site]:
        chance = random.Random(self.seed)
        number = 0
        for step in range(self.scale):
            for trade, tariff, mic_kva, percentage in BUSINESSES:
                number += 1
                yield Site(number, trade, tariff, "341", mic_kva, mic_kva * percentage * 10, self.seed)
            for home in range(HOMES):
                number += 1
                feed: Feed = "download" if step == home == 0 else "343"
                yield Site(
                    number, EVENTFUL_HOMES.get(home, "Home"), "DG1", feed, None, chance.randrange(900, 2400), self.seed
                )
            for trade, tariff in READ_HOMES:
                number += 1
                yield Site(number, trade, tariff, "300", None, chance.randrange(900, 2400), self.seed)

    @property
    def northern_sites(self) -> list[Site]:
        return [
            Site(number, trade, NI_TARIFF, "341", mic_kva, mic_kva * 750, self.seed, is_northern=True)
            for number, (trade, mic_kva) in enumerate(NI_BUSINESSES, start=1)
        ]


def days(first: date, last: date) -> list[date]:
    """Every day from the first to the last, both included."""
    return [first + timedelta(days=offset) for offset in range((last - first).days + 1)]


def write_table(path: Path, columns: str, rows: Iterable[Sequence[object]]) -> None:
    """Write a CSV file whose heading row is the comma-separated columns."""
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(columns + "\n")
        csv.writer(file, lineterminator="\n").writerows(rows)


def write_portfolio(folder: Path, portfolio: Portfolio) -> None:
    """Write the supplier units and recipients, and the businesses' meter points and meters."""
    typed = [site for site in chain(portfolio, portfolio.northern_sites) if site.is_typed]
    write_table(
        folder / "supplier_units.csv",
        "supplier_unit,participant,jurisdiction",
        [(SUPPLIER_UNIT, PARTICIPANT, "ROI"), (NI_SUPPLIER_UNIT, NI_PARTICIPANT, "NI")],
    )
    write_table(
        folder / "recipients.csv",
        "recipient_id,participant,jurisdiction",
        [(RECIPIENT_ID, PARTICIPANT, "ROI"), (NI_RECIPIENT_ID, NI_PARTICIPANT, "NI")],
    )
    write_table(
        folder / "meter_points.csv",
        "mprn,name,jurisdiction,supplier_unit,status,metering,duos_tariff,tuos_tariff,mic_kva,"
        "load_profile,loss_factor_code,valid_from,valid_to",
        map(_meter_point, typed),
    )
    write_table(
        folder / "meters.csv",
        "mprn,serial_number,metering,registers,valid_from,valid_to",
        (
            (site.mprn, site.serial_number, site.metering, " ".join(site.registers), site.first_supplied_day, None)
            for site in typed
        ),
    )


def _meter_point(site: Site) -> tuple[object, ...]:
    market = ("NI", NI_SUPPLIER_UNIT) if site.is_northern else ("ROI", SUPPLIER_UNIT)
    identity = (site.mprn, f"{site.trade} {site.number}", *market)
    codes = (site.metering, site.tariff, site.tuos_tariff, site.mic_kva, site.load_profile, site.loss_factor_code)
    return (*identity, "active", *codes, site.first_supplied_day, site.last_supplied_day)
