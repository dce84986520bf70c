"""Times a quarter's CfD reconciliation from file to findings, on a warehouse that has had its first build."""

import argparse
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

from harness import fresh_home, report

DAYS, PERIODS = 92, 48  # July to September has no clock change
STRIKE_PRICE = 150
SHARE = Decimal("0.01")  # the supplier has 10 of the 1,000 MWh in each period
FINDINGS = "select count(*) from marts.emr_findings where invoice_number = '2'"


def demand(periods: int) -> str:
    return f"{10 * periods}.000|{1000 * periods}.000|0.000|0.000|0.000|0.000"


def day_records(day: date, generators: int, has_fault: bool) -> tuple[Decimal, list[str]]:
    """The supplier's contribution and the day's records. The fault is a volume that its payment does not follow."""
    records, totals = [], [Decimal(0)] * PERIODS
    for generator in range(generators):
        periods, daily = [], Decimal(0)
        for index in range(PERIODS):
            price, volume = 60 + (day.day + index) % 40, 20 + (generator * 7 + index * 3 + day.day) % 200
            payment = (STRIKE_PRICE - price) * volume
            daily += payment
            totals[index] += payment
            volume += has_fault and generator == index == 0
            periods.append(f"64I|{index + 1}|{price}.00|{STRIKE_PRICE}.00|{volume}.000|{payment}.00")
        records += [f"63I|GEN-{generator:03}|{daily:.2f}|0.00", *periods]
    total = sum(totals, Decimal(0))
    contribution, rate = total * SHARE, total / (1000 * PERIODS)
    return contribution, [
        f"61I|{day:%Y%m%d}|R1|{demand(PERIODS)}|{total:.2f}|{rate:.5f}|{contribution:.2f}|{contribution:.2f}",
        *(f"62I|{period}|{demand(1)}|{payment:.2f}" for period, payment in enumerate(totals, 1)),
        *records,
    ]


def quarter_records(invoice: int, first_day: date, days: int, generators: int) -> Iterator[str]:
    each = [day_records(first_day + timedelta(days=index), generators, index == days - 1) for index in range(days)]
    total = f"{sum(contribution for contribution, _ in each):.2f}"
    yield f"55I|MADEUP|{invoice}|{first_day.year}1030|{first_day.year}1106|{total}"
    yield f"60I|{first_day.year}Q3|{total}|{total}|0.00|{demand(PERIODS * days)}|0.00|0.00|0.00||0.00|0.00"
    for _, records in each:
        yield from records


def write_quarter(path: Path, invoice: int, year: int, days: int, generators: int) -> int:
    records = list(quarter_records(invoice, date(year, 7, 1), days, generators))
    header = f"ZHV|{invoice}|D0362003|Z|EMRS|X|MADE|{year}1030070000||||OPER"
    path.write_text("|\n".join([header, *records, f"ZPT|{invoice}|{len(records)}||1|{year}1030070005", ""]))
    return len(records)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("generators", type=int, nargs="?", default=100, help="how many (default: %(default)s)")
    generators = parser.parse_args().generators
    with fresh_home() as home:
        first, quarter = home.scratch / "first.txt", home.scratch / "quarter.txt"
        write_quarter(first, 1, 2023, 1, 1)
        first_seconds = home.run("run", first)
        records = write_quarter(quarter, 2, 2024, DAYS, generators)
        seconds = home.run("run", quarter)
        found = home.count(FINDINGS), home.count(f"{FINDINGS} and check_name = 'generator_period'")
        if found != (1, 1):
            raise SystemExit(f"One generator_period was planted. Of {found[0]:,} findings, {found[1]:,} are such.")
        report({"records": f"{records:,}", "first build": f"{first_seconds:.1f} s", "to findings": f"{seconds:.1f} s"})


if __name__ == "__main__":
    main()
