"""The demo's rates. They are made up: no operator has published them."""

from collections.abc import Iterator
from datetime import date, timedelta
from fractions import Fraction
from functools import cache
from pathlib import Path

from shadowsettle.demo.portfolio import write_table

VALID_FROM = date(2023, 1, 1)
RATE_CHANGE = date(2023, 10, 26)
VALID_TO = date(2023, 12, 31)
VAT_RATE = "0.135"
IMPERFECTIONS_RATE = "12.40"

# (tariff, charge, timeslot): (per, factor, rate before the change, rate from the change)
DUOS_RATES = {
    ("DG1", "energy", "01D"): ("kWh", 1, "0.04610", "0.05140"),
    ("DG1", "energy", "01N"): ("kWh", 1, "0.00740", "0.00830"),
    ("DG1", "energy", "01P"): ("kWh", 1, "0.05920", "0.06810"),
    ("DG1", "standing", ""): ("year", 1, "82.50", "91.00"),
    ("DG1", "energy", "24H"): ("kWh", 1, "0.04230", "0.04720"),
    ("DG2", "energy", "00D"): ("kWh", 1, "0.05070", "0.05660"),
    ("DG2", "energy", "00N"): ("kWh", 1, "0.00690", "0.00770"),
    ("DG2", "standing", ""): ("year", 1, "112.00", "124.50"),
    ("DG6", "energy", "00D"): ("kWh", 1, "0.03120", "0.03550"),
    ("DG6", "energy", "00N"): ("kWh", 1, "0.00390", "0.00440"),
    ("DG6", "standing", ""): ("year", 1, "1180.00", "1310.00"),
    ("DG6", "capacity", ""): ("kVA-year", 1, "36.40", "40.20"),
    ("DG6", "mic_surcharge", ""): ("kVA-year", 5, "36.40", "40.20"),
    ("DG6", "power_factor", ""): ("kVArh", 1, "0.01090", "0.01210"),
    ("DG7", "energy", "00D"): ("kWh", 1, "0.01340", "0.01530"),
    ("DG7", "energy", "00N"): ("kWh", 1, "0.00210", "0.00240"),
    ("DG7", "standing", ""): ("year", 1, "2050.00", "2290.00"),
    ("DG7", "capacity", ""): ("kVA-year", 1, "14.60", "16.30"),
    ("DG7", "mic_surcharge", ""): ("kVA-year", 5, "14.60", "16.30"),
    ("DG7", "power_factor", ""): ("kVArh", 1, "0.00960", "0.01070"),
}


@cache
def duos_rate(tariff: str, charge: str, timeslot: str, day: date) -> Fraction:
    """What one unit costs on the day. A yearly rate is spread over 365 days."""
    per, factor, before, after = DUOS_RATES[tariff, charge, timeslot]
    rate = Fraction(before if day < RATE_CHANGE else after) * factor
    return rate / 365 if per.endswith("year") else rate


def write_rates(folder: Path) -> None:
    """Write the rates table, under a name that says what it is."""
    write_table(
        folder / "made_up_rates.csv", "scheme,tariff,charge,timeslot,rate,per,factor,valid_from,valid_to", _rows()
    )


def _rows() -> Iterator[tuple[object, ...]]:
    for key, (per, factor, before, after) in DUOS_RATES.items():
        yield "ROI_DUOS", *key, before, per, factor, VALID_FROM, RATE_CHANGE - timedelta(days=1)
        yield "ROI_DUOS", *key, after, per, factor, RATE_CHANGE, VALID_TO
    yield "ROI_DUOS", "", "vat", "", VAT_RATE, "fraction", 1, VALID_FROM, VALID_TO
    yield "SEM", "ROI", "CIMP", "", IMPERFECTIONS_RATE, "MWh", 1, VALID_FROM, VALID_TO
