"""Times a DUoS bill from its file to its variances, and then what a corrected meter point and a corrected rate cost."""

import argparse
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import smart_meters
from harness import Home, at_most, fresh_home, report, write
from messages import READ, REGISTER
from profiled_day import write_reads

TARGET_SECONDS = 120
INVOICE = "770201"
FEBRUARY = [date(2023, 2, day) for day in range(1, 29)]
READ_DAYS = 60
READS_A_FILE = 20_000
INTERVAL_SHARE = 500  # one meter point in so many
OVERBILLED_SHARE, OVERBILLED_KWH = 97, 250
DAY_HALF_HOURS = slice(16, 46)
MIC_KVA, CORRECTED_MIC_KVA = 50, 40
VAT = Decimal("0.135")

# For each tariff, the rate of each charge. A timeslot stands for the energy in it.
Rates = Mapping[str, Mapping[str, str]]
RATES: Rates = {
    "DG1": {"24H": "0.0423", "standing": "82.50"},
    "DG2": {"00D": "0.0507", "00N": "0.0069", "standing": "112.00"},
    "DG6": {"00D": "0.0312", "00N": "0.0039", "standing": "1180.00", "capacity": "36.40", "mic_surcharge": "182.00"},
}
CORRECTED_RATES: Rates = {**RATES, "DG6": {**RATES["DG6"], "standing": "1100.00"}}
UNITS = {"standing": "year", "capacity": "kVA-year", "mic_surcharge": "kVA-year"}

RATE_COLUMNS = "scheme,tariff,charge,timeslot,rate,per,valid_from,valid_to"
POINT_COLUMNS = (
    "mprn,jurisdiction,supplier_unit,status,metering,duos_tariff,mic_kva,load_profile,loss_factor_code,"
    "valid_from,valid_to"
)


def cents(amount: Decimal) -> Decimal:
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


class Site:
    """A meter point and its row on the bill. The first few have interval meters, and a fifth of the rest two rates."""

    def __init__(self, number: int, size: int) -> None:
        self.number = number
        self.mprn = smart_meters.mprn(number)
        self.is_interval = number < interval_count(size)
        self.is_overbilled = number % OVERBILLED_SHARE == OVERBILLED_SHARE - 1
        self.metering = "interval" if self.is_interval else "period"
        self.mic_kva = MIC_KVA if self.is_interval else None
        if self.is_interval:
            self.tariff, self.first_day, self.last_day = "DG6", FEBRUARY[0], FEBRUARY[-1]
            days = [smart_meters.watts(number, day) for day in FEBRUARY]
            by_day, in_all = sum(sum(watts[DAY_HALF_HOURS]) for watts in days), sum(map(sum, days))
            self.kwh = {"00D": Decimal(by_day) / 2000, "00N": Decimal(in_all - by_day) / 2000}
        else:
            self.tariff = "DG2" if number % 5 == 4 else "DG1"
            self.last_day = FEBRUARY[number % len(FEBRUARY)]
            self.first_day = self.last_day - timedelta(READ_DAYS - 1)
            timeslots = ("00D", "00N") if self.tariff == "DG2" else ("24H",)
            self.kwh = {timeslot: Decimal(300 + number * (n + 1) % 887) for n, timeslot in enumerate(timeslots)}

    def meter_point(self) -> str:
        supply = f"{self.mprn},ROI,{smart_meters.unit(self.number)},active"
        return f"{supply},{self.metering},{self.tariff},{self.mic_kva or ''},1,LV,2020-01-01,"

    def meter(self) -> str:
        registers = "70" if self.is_interval else ""
        return f"{self.mprn},{smart_meters.serial_number(self.number)},{self.metering},{registers},2020-01-01,"

    def read(self) -> str:
        previous = self.first_day - timedelta(1)
        registers = "".join(REGISTER.format(timeslot=key, previous=previous, kwh=kwh) for key, kwh in self.kwh.items())
        serial = smart_meters.serial_number(self.number)
        return READ.format(mprn=self.mprn, serial=serial, day=self.last_day, factors="", registers=registers)

    def billed_kwh(self) -> dict[str, Decimal]:
        first = next(iter(self.kwh))
        return self.kwh | {first: self.kwh[first] + OVERBILLED_KWH * self.is_overbilled}

    def amounts(self, kwh: Mapping[str, Decimal], rates: Rates = RATES, mic_kva: int = MIC_KVA) -> dict[str, Decimal]:
        days = (self.last_day - self.first_day).days + 1
        quantities: dict[str, Decimal | int] = {**kwh, "standing": days, "capacity": days * mic_kva, "mic_surcharge": 0}
        amounts = {
            charge: cents(Decimal(rate) * quantities[charge] / (365 if charge in UNITS else 1))
            for charge, rate in rates[self.tariff].items()
        }
        return amounts | {"vat": cents(sum(amounts.values()) * VAT)}

    def net(self) -> Decimal:
        billed = self.amounts(self.billed_kwh())
        return sum(billed.values()) - billed["vat"]

    def row(self) -> str:
        kwh = self.billed_kwh()
        billed, net = self.amounts(kwh), self.net()
        cells = [
            *(2, INVOICE, f"{INVOICE}{self.number:07}", self.mprn, None, "1S", self.tariff),
            *(f"{self.first_day:%Y%m%d}", f"{self.last_day:%Y%m%d}"),
            *(cell for timeslot in ("00D", "00N", "24H") for cell in (kwh.get(timeslot), billed.get(timeslot))),
            *(billed["standing"], billed.get("capacity"), self.mic_kva),
            *(6 if self.is_interval else None, billed.get("mic_surcharge")),
            *[None] * 8,  # reactive energy, and a smart tariff's three timeslots
            *(net, net + billed["vat"]),
        ]
        return ",".join("" if cell is None else str(cell) for cell in cells)


def interval_count(size: int) -> int:
    return max(1, size // INTERVAL_SHARE)


def rate_row(tariff: str, charge: str, rates: Rates) -> str:
    key = f"{charge}," if charge in UNITS else f"energy,{charge}"
    return f"ROI_DUOS,{tariff},{key},{rates[tariff][charge]},{UNITS.get(charge, 'kWh')},2022-10-01,2023-09-30"


def write_portfolio(folder: Path, sites: list[Site]) -> Path:
    smart_meters.write_portfolio(folder, 0)
    write(folder / "meter_points.csv", POINT_COLUMNS, (site.meter_point() for site in sites))
    write(folder / "meters.csv", "mprn,serial_number,metering,registers,valid_from,valid_to", map(Site.meter, sites))
    rates = [rate_row(tariff, charge, RATES) for tariff in RATES for charge in RATES[tariff]]
    write(folder / "rates.csv", RATE_COLUMNS, [*rates, f"ROI_DUOS,,vat,,{VAT},fraction,2022-10-01,2023-09-30"])
    first_read = interval_count(len(sites))
    for day in FEBRUARY:
        smart_meters.write_messages(folder / f"343_{day}.xml", range(first_read), day)
    for first in range(first_read, len(sites), READS_A_FILE):
        reads = map(Site.read, sites[first : first + READS_A_FILE])
        write_reads(folder / f"300_{first:07}.xml", FEBRUARY[-1] + timedelta(1), reads)
    return folder


def write_bill(path: Path, sites: list[Site]) -> Path:
    header = f"1,{INVOICE},DSO,S90,20230306093000,{sum(site.net() for site in sites)}"
    return write(path, header, [*map(Site.row, sites), f"3,{len(sites)}"])


def variances(sites: Iterable[Site], rates: Rates) -> Iterator[Decimal]:
    """One for each charge on the bill."""
    for site in sites:
        owed = site.amounts(site.kwh, rates, site.mic_kva or 0)
        yield from (amount - owed[charge] for charge, amount in site.amounts(site.billed_kwh()).items())


def check(home: Home, what: str, query: str, expected: int) -> None:
    if (found := home.count(query)) != expected:
        raise SystemExit(f"{what}: the warehouse has {found:,}, and should have {expected:,}.")


def check_variances(home: Home, sites: list[Site], rates: Rates) -> list[Decimal]:
    expected = list(variances(sites, rates))
    wrong = "from marts.invoice_variances where cause <> 'match'"
    check(home, "Charges checked", "select count(variance) from marts.invoice_variances", len(expected))
    check(home, "Charges in error", f"select count(*) {wrong}", sum(map(bool, expected)))
    check(home, "Cents overcharged", f"select round(100 * sum(variance)) {wrong}", int(100 * sum(expected)))
    check(home, "Invoice's cents", "select round(100 * open_variance) from marts.invoices", int(100 * sum(expected)))
    return expected


def check_priced_again(home: Home, row_count: int) -> None:
    """The model holds only what the last build priced."""
    query = "select count(distinct record_id) from intermediate.int_lines_selected"
    check(home, "Rows of the bill priced again", query, row_count)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("size", type=int, nargs="?", default=300_000, help="rows on the bill (default: %(default)s)")
    size = parser.parse_args().size
    sites = [Site(number, size) for number in range(size)]
    with fresh_home() as home:
        set_up = home.run("run", write_portfolio(home.scratch / "portfolio", sites))

        seconds = home.run("run", write_bill(home.scratch / "duos.csv", sites))
        peak_bytes = home.peak_bytes
        found = check_variances(home, sites, RATES)

        sites[0].mic_kva = CORRECTED_MIC_KVA
        one_point = home.run("run", write(home.scratch / "meter_point.csv", POINT_COLUMNS, [sites[0].meter_point()]))
        check_priced_again(home, 1)
        check_variances(home, sites, RATES)

        rate = write(home.scratch / "rate.csv", RATE_COLUMNS, [rate_row("DG6", "standing", CORRECTED_RATES)])
        one_rate = home.run("run", rate)
        check_priced_again(home, interval_count(size))
        check_variances(home, sites, CORRECTED_RATES)

        report(
            {
                "bill": f"{size:,} rows, {len(found):,} charges",
                "found": f"{sum(map(bool, found)):,} charges in error, EUR {sum(found):,}",
                "portfolio and meter data": f"{set_up:.1f} s",
                "bill, file to variances": at_most(seconds, TARGET_SECONDS, "s"),
                "largest process": at_most(peak_bytes / 1e9, 1, "GB"),
                "corrected meter point": f"{one_point:.1f} s, 1 row priced again",
                "corrected rate": f"{one_rate:.1f} s, {interval_count(size):,} rows priced again",
            }
        )


if __name__ == "__main__":
    main()
