"""The demo's GB backing data, one CfD invoice and one Capacity Market invoice, worked out in exact fractions."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from random import Random

from shadowsettle.demo.duos_pricing import rounded
from shadowsettle.demo.planted import PlantedError
from shadowsettle.demo.portfolio import write_table

PARTY_ID = "DEMOSUPP"
CFD_INVOICE, CM_INVOICE = "CFD-2610", "CM-2610"

LEVY_DAYS = {date(2026, 10, 23): 48, date(2026, 10, 24): 48, date(2026, 10, 25): 50}  # the clocks go back on the 25th
INTERIM_RATE, RATE_IN_ERROR, DAY_IN_ERROR = Decimal("5.214"), Decimal("5.412"), date(2026, 10, 24)
OPERATIONAL_RATE = Decimal("0.1150")

CAPACITY_PAYMENTS = Decimal("81500000.00")
SETTLEMENT_COST, NEXT_YEARS_COST = Decimal("8100000.00"), Decimal("8452000.00")
WINTER_MWH = {
    "202611": (14200, 2510000),
    "202612": (13650, 2380000),
    "202701": (15900, 2730000),
    "202702": (14450, 2490000),
}
ADDED_TO_TOTAL = Decimal(100)

Record = Sequence[object]


def write_emr_bills(folder: Path, seed: int) -> list[PlantedError]:
    """Write both invoices and their made-up rates, and return the lines that are wrong."""
    write_table(
        folder / "made_up_gb_rates.csv",
        "scheme,tariff,charge,timeslot,rate,per,valid_from,valid_to",
        [
            ("GB_CFD", "", "interim_levy", "", INTERIM_RATE, "MWh", "2026-10-01", "2026-12-31"),
            ("GB_CFD", "", "operational_levy", "", OPERATIONAL_RATE, "MWh", "2026-04-01", "2027-03-31"),
            ("GB_CM", "", "settlement_cost", "", SETTLEMENT_COST, "total", "2026-04-01", "2027-03-31"),
        ],
    )
    return [_write_cfd(folder, Random(seed)), _write_capacity_market(folder)]


def _write_cfd(folder: Path, chance: Random) -> PlantedError:
    """One day's interim levy has two digits of its rate swapped."""
    records: list[Record] = []
    total = Decimal(0)
    for day, period_count in LEVY_DAYS.items():
        periods = [
            ("57I", period, _mwh(chance.randint(22_000, 38_000)), _mwh(chance.randint(900, 1_400)))
            for period in range(1, period_count + 1)
        ]
        chargeable, excluded = sum(each[2] for each in periods), sum(each[3] for each in periods)
        for payment_type, due_rate in (("INTERIM", INTERIM_RATE), ("OPERATIONAL", OPERATIONAL_RATE)):
            is_wrong = (day, payment_type) == (DAY_IN_ERROR, "INTERIM")
            rate = RATE_IN_ERROR if is_wrong else due_rate
            billed, due = (rounded(Fraction(chargeable - excluded) * Fraction(each)) for each in (rate, due_rate))
            if is_wrong:
                line_number = len(records) + 3
                error = PlantedError(
                    CFD_INVOICE, line_number, PARTY_ID, "interim_levy", None, "rate", billed - due, currency="GBP"
                )
            records += [("56I", payment_type, f"{day:%Y%m%d}", "II", rate, chargeable, excluded, billed, billed)]
            records += periods
            total += billed
    _write_flow(
        folder, "D0362003", "20261103", [("55I", PARTY_ID, CFD_INVOICE, "20261103", "20261110", total), *records]
    )
    return error


def _write_capacity_market(folder: Path) -> PlantedError:
    """The levy shares out the next year's settlement cost, and the header asks for more than the lines come to."""
    ours, everyones = (sum(month[side] for month in WINTER_MWH.values()) for side in (0, 1))
    share = Fraction(ours, everyones)
    levy, due = (rounded(Fraction(cost) * share / 12) for cost in (NEXT_YEARS_COST, SETTLEMENT_COST))
    charge = rounded(Fraction(CAPACITY_PAYMENTS) * share)
    demand = (f"{ours:.3f}", f"{everyones:.3f}")
    records: list[Record] = [
        ("71I", PARTY_ID, CM_INVOICE, "20261002", "20261007", levy + charge + ADDED_TO_TOTAL),
        ("72I", "202610", NEXT_YEARS_COST, *demand, "20251101", "20260228", levy, levy),
        ("75I", "202610", CAPACITY_PAYMENTS, *demand, "20261101", "20270228", charge, charge),
        *(("46L", month, *(f"{mwh:.3f}" for mwh in forecast)) for month, forecast in WINTER_MWH.items()),
    ]
    _write_flow(folder, "D0364004", "20261002", records)
    return PlantedError(CM_INVOICE, 3, PARTY_ID, "settlement_costs_levy", None, "rate", levy - due, currency="GBP")


def _mwh(kwh: int) -> Decimal:
    return Decimal(kwh).scaleb(-3)


def _write_flow(folder: Path, flow: str, day: str, records: list[Record]) -> None:
    file_id, created_at = f"00{day}", f"{day}060000"
    header = ("ZHV", file_id, flow, "7", "EMRS", "X", "DEMO", created_at, "", "", "", "OPER")
    trailer = ("ZPT", file_id, len(records), "", 1, created_at)
    text = "".join("|".join(map(str, record)) + "|\n" for record in (header, *records, trailer))
    (folder / f"{flow[:5]}_{day}.txt").write_text(text, encoding="utf-8", newline="")
