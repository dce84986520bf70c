"""The demo's settlement calendar, and the meter operator's aggregated messages for the initial run."""

from collections.abc import Sequence
from datetime import date, timedelta
from fractions import Fraction
from pathlib import Path

from shadowsettle.demo.consumption import interval_starts
from shadowsettle.demo.duos_pricing import rounded
from shadowsettle.demo.net_demand import MINUTES, aggregated_kwh, net_demand_mwh
from shadowsettle.demo.portfolio import RECIPIENT_ID, SUPPLIER_UNIT, Portfolio, days, write_table

# The hotel's lost day is the second of these, so our own figure for that day is partial.
SETTLED_DAYS = days(date(2023, 10, 23), date(2023, 10, 25))
INDICATIVE_AFTER, INITIAL_AFTER = timedelta(days=1), timedelta(days=4)


def write_aggregates(folder: Path, portfolio: Portfolio) -> None:
    """Write the calendar, and each day's 591, 592, 595 and 596."""
    write_table(
        folder / "settlement_calendar.csv",
        "settlement_date,run,published_on",
        (
            (day, run, day + wait)
            for day in SETTLED_DAYS
            for run, wait in (("D+1", INDICATIVE_AFTER), ("D+4", INITIAL_AFTER))
        ),
    )
    for day in SETTLED_DAYS:
        for message_type, values in aggregated_kwh(portfolio, day).items():
            _write(folder, message_type, day, MINUTES[message_type], values)
        _write(folder, "596", day, 30, [-mwh for mwh in net_demand_mwh(portfolio, day)])


def _write(folder: Path, message_type: str, day: date, minutes: int, values: Sequence[Fraction]) -> None:
    name = f"{message_type}_{RECIPIENT_ID}_{day:%Y%m%d}_20"
    with (folder / f"{name}.xml").open("w", encoding="utf-8", newline="") as file:
        file.write(
            '<?xml version="1.0" encoding="UTF-8"?>\n<ieXMLDocument>\n'
            f'<MessageHeader MessageTypeCode="{message_type}" VersionNumber="13.00.00" TxRefNbr="{name}" '
            f'MarketTimestamp="{day + INITIAL_AFTER}T06:00:00" SenderID="DSO" RecipientID="{RECIPIENT_ID}"/>\n'
            f'<SettlementInfo SettlementDate="{day}" SettlementRunIndicator="20" SupplierUnitID="{SUPPLIER_UNIT}">\n'
        )
        file.writelines(
            f'<AggregatedInterval IntervalPeriodTimestamp="{start.isoformat()}" '
            f'LossAdjustedValue="{rounded(value, 3)}"/>\n'
            for start, value in zip(interval_starts(day, minutes), values, strict=True)
        )
        file.write("</SettlementInfo>\n</ieXMLDocument>\n")
