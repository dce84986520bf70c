"""The meter data behind an invoice line: its interval days or its reads, where each came from, and the gaps."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import groupby

from shadowsettle.reports._determinants import determinant_of
from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.wording import number, period

REGISTER_NAMES = {"50": ("import", "kWh"), "51": ("reactive import", "kVArh")}
UNIT_NAMES = {"KWH": "kWh", "KVH": "kVArh", "KVA": "kVA"}
DAILY_TYPES = ("345", "HDF")

INTERVAL_DAYS = """
    select * from interval_days
    where mprn = %(account)s and register = any(%(registers)s)
        and read_date between %(period_start)s and %(period_end)s
    order by read_date, serial_number
"""
READS = """
    select * from register_reads
    where mprn = %(account)s and unit = any(%(units)s) and not is_export
        and period_start <= %(period_end)s and period_end >= %(period_start)s
    order by unit, timeslot, period_start, market_timestamp, serial_number, register_number
"""
PERIOD_METERS = """
    select 1 from meters
    where mprn = %(account)s and metering = 'period'
        and daterange(valid_from, valid_to, '[]') && daterange(%(period_start)s, %(period_end)s, '[]')
"""


def meter_data(marts: Marts, charges: list[Row]) -> Iterator[str]:
    """The lines of text that list what we hold for the metered charges of one line."""
    metered = [
        (charge, determinant)
        for charge in charges
        if charge["state"] == "normal"
        and charge["cause"] not in ("duplicate", "not_settled")
        and (determinant := determinant_of(marts, charge)).registers
    ]
    if not metered:
        return
    registers = sorted({code for _, determinant in metered for code in determinant.registers})
    units = sorted({unit for _, determinant in metered for unit in determinant.read_units})
    line = {**metered[0][0], "registers": registers, "units": units}
    interval_days = marts.execute(INTERVAL_DAYS, line).fetchall()
    reads = marts.execute(READS, line).fetchall()
    if interval_days:
        reads = [read for read in reads if read["message_type"] not in DAILY_TYPES]
    is_read = bool(reads or marts.execute(PERIOD_METERS, line).fetchall())
    if interval_days or not is_read:
        for register in registers:
            yield ""
            yield from _intervals(line, register, [day for day in interval_days if day["register"] == register])
    if is_read:
        yield ""
        yield from _reads(reads)
        yield from dict.fromkeys(
            gap for charge, determinant in metered for gap in _gaps(charge, determinant.read_units, reads)
        )


def _days(row: Row) -> set[date]:
    day_count = (row["period_end"] - row["period_start"]).days + 1
    return {row["period_start"] + timedelta(days=offset) for offset in range(day_count)}


def _intervals(line: Row, register: str, rows: list[Row]) -> Iterator[str]:
    name, unit = REGISTER_NAMES[register]
    others = sorted({row.get("sent_register") or register for row in rows} - {register})
    sent_as = f", or {' or '.join(others)} as sent" if others else ""
    yield f"Our meter data: {name} (register {register}{sent_as}), whole days"
    if rows:
        yield f"  {'Day':<11}{'Meter':<10}{unit:>12} {'Intervals':>9}  Source"
    for row in rows:
        known = f"{row['interval_count']}/{row['expected_count']}"
        energy = "unknown" if row["energy"] is None else number(row["energy"], 3)
        yield (
            f"  {row['read_date']} {row['serial_number']:<9} {energy:>12} {known:>9}  "
            f"{row['file_name']}:{row['line_number']}"
        )
    if absent := sorted(_days(line) - {row["read_date"] for row in rows}):
        yield f"  No data for {', '.join(map(str, absent))}."


def _reads(reads: list[Row]) -> Iterator[str]:
    yield "Our meter data: reads"
    for read in reads:
        day_count = len(_days(read))
        yield (
            f"  {period(read['period_start'], read['period_end'])} ({day_count} day{'' if day_count == 1 else 's'}): "
            f"{number(read['consumption'], 3)} {UNIT_NAMES[read['unit']]}"
            + (f" in {read['timeslot']}" if read["timeslot"] else "")
            + ("" if read["status"] == "live" else f", {read['status']}, so not used")
        )
        reference = f" {read['networks_reference']}" if read["networks_reference"] else ""
        yield (
            f"    Meter {read['serial_number']}, message {read['message_type']}{reference}, "
            f"{read['file_name']}:{read['line_number']}"
        )
    if any(read["status"] == "live" and read["unit"] != "KVA" for read in reads):
        yield (
            "  A read's energy is spread evenly over its days. Where two cover a day, "
            "any other type beats an estimate (305), and then the later one counts."
        )


def _gaps(charge: Row, units: tuple[str, ...], reads: list[Row]) -> Iterator[str]:
    """What a charge that lacks data has no live read for."""
    if charge["determinant_status"] == "ok":
        return
    for unit in units:
        live = [
            read
            for read in reads
            if read["status"] == "live" and read["unit"] == unit and charge["timeslot"] in (None, read["timeslot"])
        ]
        name = f"No live {UNIT_NAMES[unit]} read" + (f" in {charge['timeslot']}" if charge["timeslot"] else "")
        if unit == "KVA":
            if not any(read["period_end"] <= charge["period_end"] for read in live):
                yield f"  {name} ends in these days."
        elif absent := sorted(_days(charge).difference(*map(_days, live))):
            yield f"  {name} covers {', '.join(_runs(absent))}."


def _runs(days: list[date]) -> Iterator[str]:
    for _, numbered in groupby(enumerate(days), lambda pair: pair[1].toordinal() - pair[0]):
        run = [day for _, day in numbered]
        yield period(run[0], run[-1])
