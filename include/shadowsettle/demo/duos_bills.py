"""Writes the demo's two DUoS backing sheets."""

import csv
import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from shadowsettle.demo.duos_errors import Item, items
from shadowsettle.demo.duos_pricing import Record
from shadowsettle.demo.planted import PlantedError
from shadowsettle.demo.portfolio import RECIPIENT_ID, Portfolio


@dataclass
class _Sheet:
    """A sheet being written. Its details wait in a temporary file, because the header states their total."""

    invoice_number: str
    issued_at: str
    details: IO[str]
    record_count: int = 0
    total: Decimal = Decimal(0)

    def add(self, item: Item, reference: str) -> str:
        """Append the item, and return its item number."""
        record = item.record
        self.record_count += 1
        self.total += record.net
        item_number = f"{self.invoice_number}{self.record_count:07d}"
        head = [2, self.invoice_number, item_number, record.mprn, reference, item.invoice_type, record.tariff]
        period = [f"{record.first_day:%Y%m%d}", f"{record.last_day:%Y%m%d}"]
        csv.writer(self.details, lineterminator="\n").writerow([*head, *period, *_charge_fields(record)])
        return item_number

    def save(self, folder: Path) -> None:
        with (folder / f"duos_{self.invoice_number}.csv").open("w", encoding="utf-8", newline="") as file:
            file.write(f"1,{self.invoice_number},DSO,{RECIPIENT_ID},{self.issued_at},{self.total}\n")
            self.details.seek(0)
            shutil.copyfileobj(self.details, file)
            file.write(f"3,{self.record_count}\n")


def write_duos_bills(folder: Path, portfolio: Portfolio) -> list[PlantedError]:
    """Write both sheets, and return what is planted in them."""
    planted: list[PlantedError] = []
    with TemporaryFile("w+", encoding="utf-8") as first, TemporaryFile("w+", encoding="utf-8") as second:
        sheets = (_Sheet("770101", "20261020093000", first), _Sheet("770102", "20261106093000", second))
        for site in portfolio:
            written: list[tuple[Item, str]] = []
            for item in items(site):
                sheet = sheets[item.bill]
                reference = next((number for earlier, number in written if earlier is item.cancels), "")
                written.append((item, sheet.add(item, reference)))
                planted.extend(_planted(item, sheet.invoice_number, line_number=sheet.record_count + 1))
        for sheet in sheets:
            sheet.save(folder)
    return planted


def _charge_fields(record: Record) -> list[object]:
    def energy(*timeslots: str) -> list[object]:
        return [cell for slot in timeslots for cell in (record.kwh.get(slot), record.amounts.get(("energy", slot)))]

    def amount(charge: str) -> Decimal | None:
        return record.amounts.get((charge, ""))

    return [
        *energy("00D", "00N", "24H"),
        amount("standing"),
        amount("capacity"),
        record.mic_kva,
        record.max_kva,
        amount("mic_surcharge"),
        record.kvarh,
        amount("power_factor"),
        *energy("01D", "01N", "01P"),
        record.net,
        record.net + record.vat,
    ]


def _planted(item: Item, invoice_number: str, line_number: int) -> Iterator[PlantedError]:
    place = (invoice_number, line_number, item.record.mprn)
    for (charge, timeslot), (cause, variance) in item.findings.items():
        yield PlantedError(*place, charge, timeslot or None, cause, variance)
    for (charge, timeslot), tariff_variance in item.tariff_variances.items():
        yield PlantedError(*place, charge, timeslot or None, "match", Decimal(0), tariff_variance)
