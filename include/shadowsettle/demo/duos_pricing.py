"""Works out a DUoS record in exact fractions. It shares nothing with the dbt models, so each checks the other."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from math import floor, isqrt

from shadowsettle.demo.consumption import intervals, read_kwh
from shadowsettle.demo.load_profiles import day_or_night
from shadowsettle.demo.portfolio import Site, days
from shadowsettle.demo.rates import VAT_RATE, duos_rate

Charge = tuple[str, str]  # the charge, and its timeslot or ""
VAT: Charge = ("vat", "")


def rounded(value: Fraction, places: int = 2) -> Decimal:
    """Round half away from zero."""
    size = floor(abs(value) * 10**places + Fraction(1, 2))
    return Decimal(-size if value < 0 else size).scaleb(-places)


@dataclass(frozen=True)
class Record:
    """One site's charges for one period."""

    mprn: str
    tariff: str
    first_day: date
    last_day: date
    amounts: dict[Charge, Decimal]
    kwh: dict[str, Decimal] = field(default_factory=dict)
    mic_kva: int | None = None
    max_kva: Decimal | None = None
    kvarh: Decimal | None = None
    added_to_net: Decimal = Decimal(0)  # what the record asks for beyond its charges

    @property
    def net(self) -> Decimal:
        return sum(self.amounts.values(), self.added_to_net)

    @property
    def vat(self) -> Decimal:
        return rounded(Fraction(self.net) * Fraction(VAT_RATE))

    @property
    def lines(self) -> dict[Charge, Decimal]:
        return {**self.amounts, VAT: self.vat}


def price(site: Site, first_day: date, last_day: date, *, rates_of: date | None = None) -> Record:
    """Price the site's days, each at its own rates unless `rates_of` names one day's rates for them all."""
    period = days(first_day, last_day)

    def rate(charge: str, day: date, timeslot: str = "") -> Fraction:
        return duos_rate(site.tariff, charge, timeslot, rates_of or day)

    def summed_rates(charge: str) -> Fraction:
        return sum((rate(charge, day) for day in period), Fraction(0))

    kilo_hours = Fraction(site.interval_minutes, 60 * 1000)
    kwh: dict[str, Fraction] = defaultdict(Fraction)
    amounts: dict[Charge, Fraction] = defaultdict(Fraction)
    summed_vars = peak_va_squared = 0
    for day in period:
        if site.metering == "period":
            days_read = len(site.days_supplied)
            day_kwh = {timeslot: Fraction(total, days_read) for timeslot, total in read_kwh(site).items()}
        else:
            summed_watts: dict[str, int] = defaultdict(int)
            for start, watts, reactive_vars in intervals(site, day):
                summed_watts[_timeslot(site, start)] += watts
                summed_vars += reactive_vars
                peak_va_squared = max(peak_va_squared, watts**2 + reactive_vars**2)
            day_kwh = {timeslot: watts * kilo_hours for timeslot, watts in summed_watts.items()}
        for timeslot, energy in day_kwh.items():
            kwh[timeslot] += energy
            amounts["energy", timeslot] += energy * rate("energy", day, timeslot)
    amounts["standing", ""] = summed_rates("standing")

    max_kva = kvarh = None
    if site.mic_kva is not None:
        max_kva = Fraction((isqrt(4 * peak_va_squared) + 1) // 2, 1000)  # the root, to the nearest VA
        kvarh = summed_vars * kilo_hours
        excess_kvarh = max(kvarh - sum(kwh.values(), Fraction(0)) / 3, Fraction(0))
        amounts["capacity", ""] = site.mic_kva * summed_rates("capacity")
        amounts["mic_surcharge", ""] = max(max_kva - site.mic_kva, Fraction(0)) * summed_rates("mic_surcharge")
        amounts["power_factor", ""] = excess_kvarh * summed_rates("power_factor") / len(period)

    return Record(
        site.mprn,
        site.tariff,
        first_day,
        last_day,
        amounts={charge: rounded(amount) for charge, amount in amounts.items()},
        kwh={timeslot: rounded(energy, 3) for timeslot, energy in kwh.items()},
        mic_kva=site.mic_kva,
        max_kva=None if max_kva is None else rounded(max_kva, 3),
        kvarh=None if kvarh is None else rounded(kvarh, 3),
    )


def _timeslot(site: Site, start: datetime) -> str:
    if site.feed == "341":
        return day_or_night(start)
    if 17 <= start.hour < 19:
        return "01P"
    return "01D" if 8 <= start.hour < 23 else "01N"
