"""The demo's rates. They are made up: no operator has published them."""

from collections.abc import Iterator
from datetime import date, timedelta
from fractions import Fraction
from functools import cache
from pathlib import Path

from shadowsettle.demo.portfolio import NI_TARIFF, write_table

VALID_FROM = date(2026, 1, 1)
RATE_CHANGE = date(2026, 10, 26)
VALID_TO = date(2026, 12, 31)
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
    ("DG2", "energy", "01D"): ("kWh", 1, "0.04880", "0.05450"),
    ("DG2", "energy", "01N"): ("kWh", 1, "0.00790", "0.00880"),
    ("DG2", "energy", "01P"): ("kWh", 1, "0.06270", "0.07220"),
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

# Each of these gives (per, rate).
TUOS_RATES = {"TRANSFER": ("MWh", "5.2140"), "CAPACITY": ("MW-month", "1640.50"), "UNAUTH": ("MWh", "780.00")}
NI_RATES = {
    ("NI_DUOS", "CONS", "00D"): ("kWh", "0.02870"),
    ("NI_DUOS", "CONS", "00N"): ("kWh", "0.00410"),
    ("NI_DUOS", "STAND", ""): ("day", "1.9400"),
    ("NI_TUOS", "CONS", "24H"): ("kWh", "0.00620"),
}
ROI_PSO_RATES = {"pso_domestic": ("month", "2.40"), "pso_small": ("month", "9.10"), "pso_large": ("kVA-month", "1.15")}

NI_PSO_RATE = "0.00290"
SSS_RATES, SSS_TIER_KWH = ("0.01250", "0.00980"), 40_000  # per kWh up to the tier's end, and above it
SONI_RATE = "1.85"  # per MWh in ST04, which is all of October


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
    write_table(
        folder / "made_up_tiered_rates.csv",
        "scheme,tariff,charge,timeslot,rate,per,tier_from,tier_to,valid_from,valid_to",
        (
            ("NI_SSS", "business", "sss", "", rate, "kWh", *tier, VALID_FROM, VALID_TO)
            for rate, tier in zip(SSS_RATES, ((0, SSS_TIER_KWH), (SSS_TIER_KWH, None)), strict=True)
        ),
    )


def _rows() -> Iterator[tuple[object, ...]]:
    for key, (per, factor, before, after) in DUOS_RATES.items():
        yield "ROI_DUOS", *key, before, per, factor, VALID_FROM, RATE_CHANGE - timedelta(days=1)
        yield "ROI_DUOS", *key, after, per, factor, RATE_CHANGE, VALID_TO
    yield "ROI_DUOS", "", "vat", "", VAT_RATE, "fraction", 1, VALID_FROM, VALID_TO
    for charge, (per, rate) in TUOS_RATES.items():
        for tariff in ("DTS-D1", "DTS-D2"):
            yield "ROI_TUOS", tariff, charge, "", rate, per, 1, VALID_FROM, VALID_TO
    for (scheme, charge, timeslot), (per, rate) in NI_RATES.items():
        yield scheme, NI_TARIFF, charge, timeslot, rate, per, 1, VALID_FROM, VALID_TO
    for charge, (per, rate) in ROI_PSO_RATES.items():
        yield "ROI_PSO", "", charge, "", rate, per, 1, VALID_FROM, VALID_TO
    yield "ROI_PSO", "", "vat", "", VAT_RATE, "fraction", 1, VALID_FROM, VALID_TO
    yield "NI_PSO", "business", "pso", "", NI_PSO_RATE, "kWh", 1, VALID_FROM, VALID_TO
    yield "SONI_SUPPLIER_TUOS", "", "energy", "ST04", SONI_RATE, "MWh", 1, VALID_FROM, VALID_TO
    yield "SEM", "ROI", "CIMP", "", IMPERFECTIONS_RATE, "MWh", 1, VALID_FROM, VALID_TO
