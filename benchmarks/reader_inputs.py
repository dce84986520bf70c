"""A file for each reader, of any size. Each function writes one, and returns the records that it holds."""

from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from pathlib import Path

import gb_quarter
import messages
import xlsxwriter
from harness import write
from smart_meters import mprn, write_messages

from shadowsettle.layouts import load_layouts
from shadowsettle.layouts.schema import TuosLayout

DAY = date(2025, 6, 3)
HDF_HEADINGS = "MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time"
METER_POINT_HEADINGS = "mprn,jurisdiction,supplier_unit,status,metering,duos_tariff,valid_from,valid_to"


def _amount(number: int) -> str:
    return f"{number * 7919 % 100_000 / 100:.2f}"


def _half_hour(number: int) -> datetime:
    return datetime.combine(DAY, time()) + timedelta(minutes=30 * number)


def _write_xml(path: Path, code: str, bodies: Iterable[str]) -> None:
    write(path, messages.START.format(type=code, sent=DAY + timedelta(1), reference=code), [*bodies, messages.END])


def interval_xml(path: Path, size: int) -> int:
    write_messages(path, range(size), DAY)
    return size


def read_xml(path: Path, size: int) -> int:
    _write_xml(path, "300", (messages.read(mprn(n), n, DAY - timedelta(61), DAY, n % 1000) for n in range(size)))
    return size


def aggregates_xml(path: Path, size: int) -> int:
    day = "".join(
        f'<AggregatedInterval IntervalPeriodTimestamp="{_half_hour(n).isoformat()}" LossAdjustedValue="{_amount(n)}"/>'
        for n in range(48)
    )
    message = (
        '<SettlementInfo SettlementDate="{}" SettlementRunIndicator="20" SupplierUnitID="SU_{}">{}</SettlementInfo>'
    )
    _write_xml(path, "591", (message.format(DAY, n, day) for n in range(size)))
    return size


def ni_aggregates(path: Path, size: int) -> int:
    headings = (
        "Supplier Unit,Settlement Date,Settlement Run,Market Timestamp,Imp/Exp Indicator,Meter Value Indicator,"
        f"Line Loss Indicator,Loss Factor,UoS Tariff,Load Profile,{','.join(map(str, range(1, 49)))}"
    )
    days = (",".join(_amount(n % 500 + period) for period in range(48)) for n in range(size))
    write(
        path, headings, (f"SU_{n},{DAY},D+4,2025-06-07T06:00:00,I,H,Y,LV,T011,01,{day}" for n, day in enumerate(days))
    )
    return size


def hdf(path: Path, size: int) -> int:
    kind = "Active Import Interval (kW)"
    rows = (f"{mprn(n // 4800)},7,{_amount(n)},{kind},{_half_hour(-n % 4800):%d-%m-%Y %H:%M}" for n in range(size))
    write(path, HDF_HEADINGS, rows)
    return size


def daily_hdf(path: Path, size: int) -> int:
    kind = "24 Hr Active Import Register (kWh)"
    rows = (f"{mprn(n // 700)},7,{n},{kind},{DAY - timedelta(n % 700):%d-%m-%Y} 00:00" for n in range(size))
    write(path, HDF_HEADINGS, rows)
    return size


def duos(path: Path, size: int) -> int:
    detail = "2,77,{0},{1},,1S,DG1,20250401,20250531,,,,,{2},{3},0.00,,,,,,,{3},{4}"
    details = (detail.format(n + 1, mprn(n), *(_amount(n + step) for step in range(3))) for n in range(size))
    write(path, "1,77,DSO,S90,20250605090000,1.00", [*details, f"3,{size}"])
    return size


def tuos(path: Path, size: int) -> int:
    layout = load_layouts()["roi_tuos"]
    assert isinstance(layout, TuosLayout)
    cells = {0: "T1", 2: "Standard", 7: "20-Jun-25", 10: "S90", 13: "DTS-D1", 26: "01-May-25", 27: "31-May-25"}
    cells |= {29: layout.charge_type, 30: "NTC", 33: "EUR"}
    order = min(layout.orders, key=len)
    rows = (cells | {12: str(n), 14: f"A{n}", 16: str(n), 17: str(mprn(n)), 32: _amount(n)} for n in range(size))
    write(path, ",".join(order), (",".join(row.get(place, "") for place in range(len(order))) for row in rows))
    return size


def ni_sheet(path: Path, size: int) -> int:
    detail = "CONS,{0},007,20250501,20250531,KWH,24H,10,A,{1},E,{1},20,T011,0.0398,{2},90,20250520"
    details = (detail.format(81_000_000_000 + n, _amount(n), _amount(n + 1)) for n in range(size))
    write(path, "H,N1,SONI,N9,20250605090000,20250619,1.00,0,0,0,0,0,0,100.5", [*details, f"F,{size}"])
    return size


def _meter_point(number: int) -> str:
    return f"{mprn(number)},ROI,SU_400901,active,interval,DG1,2020-01-01,"


def reference_table(path: Path, size: int) -> int:
    write(path, METER_POINT_HEADINGS, map(_meter_point, range(size)))
    return size


def sem_table(path: Path, size: int) -> int:
    rows = (f"SU_{n // 336},initial,CIMB,{_half_hour(n % 336).isoformat()}Z,{_amount(n)}" for n in range(size))
    write(path, "supplier_unit,statement,component,interval_start,amount", rows)
    return size


def imbalance_prices(path: Path, size: int) -> int:
    row = '<PUB_30MinAvgImbalPrc StartTime="{}" ImbalanceSettlementPrice="{}"/>'
    rows = (row.format(_half_hour(n).isoformat(), _amount(n)) for n in range(size))
    write(path, '<OutboundData PublishTime="2035-06-04T06:00:00">', [*rows, "</OutboundData>"])
    return size


def load_profile(path: Path, size: int) -> int:
    """Days of summer time only, so that each has 48 half-hours."""
    ends = ",".join(f"{end // 60:02}:{end % 60:02}" for end in range(30, 1441, 30))
    days = (date(2000 + n // 200, 4, 1) + timedelta(n % 200) for n in range(size))
    rows = (f"{day}," + ",".join(f"0.0000{(n + at) % 900 + 100}" for at in range(48)) for n, day in enumerate(days))
    write(path, f"Date,{ends}", rows)
    return size


def d0362(path: Path, size: int) -> int:
    return gb_quarter.write_quarter(path, 1, 2024, size, 400)


def workbook(path: Path, size: int) -> int:
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        for place, line in enumerate([METER_POINT_HEADINGS, *map(_meter_point, range(size))]):
            sheet.write_row(place, 0, line.split(","))
    return size
