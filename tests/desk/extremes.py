"""Makes copies of the demo's files in which a value or two is at a limit, or beyond it."""

import re

from shadowsettle import _limits

LARGEST = "9" * _limits.WHOLE_DIGITS
NUMBERS = [
    *(LARGEST, f"-{LARGEST}.99", f"{LARGEST}.{'9' * 20}", "0", "0." + "0" * 19 + "1", "999999999"),
    *(f"1e-{_limits.DECIMAL_PLACES}", f"1e-{_limits.DECIMAL_PLACES + 1}", f"1{LARGEST}", "9" * 50),
]
VALUE = re.compile(r'(?<==")[^"]+(?=")')
CELL = re.compile(r'[^,|\r\n"]+')
DATED = re.compile(r"(20[12]\d)(?:-\d\d-\d\d.*|[01]\d[0-3]\d(?:\d{6})?)|\d\d[-/]\w{2,3}[-/](20[12]\d).*")
BILL_NUMBER = re.compile(r"\b(?:77010\d|N[DT]-2610|T-\d+|PSO-2610|NP-2610|SEM-2026-\d\d)\b")
TABLES_THE_DEMO_LACKS = {
    "bank_rates.csv": "rate_date,rate_percent\n2026-02-05,3.75\n",
    "cfd_generation.csv": "settlement_date,cfd_id,payment_amount\n2026-10-05,G1,120.50\n",
    "gb_demand.csv": "party_id,settlement_date,settlement_code,settlement_period,chargeable_mwh\n"
    "P1,2026-10-05,SF,1,1.5\n",
    "holiday_periods.csv": "holiday_period,valid_from,valid_to\nH1,2025-12-24,2026-01-01\n",
    "time_bands.csv": "timeslot,months,weekdays,from_time,to_time,clock\nT1,1-12,1-7,08:00,23:00,local\n",
    "prices.xml": '<OutboundData PublishTime="2026-10-26T00:00:00"><PUB_30MinAvgImbalPrc '
    'StartTime="2026-10-24T15:00" EndTime="2026-10-24T15:30" ImbalanceSettlementPrice="9.5"/></OutboundData>',
    "ni_aggregates.csv": "Supplier Unit,Settlement Date,Settlement Run,Market Timestamp,Imp/Exp Indicator,"
    "Meter Value Indicator,Line Loss Indicator,Loss Factor,UoS Tariff,Load Profile,"
    f"{','.join(map(str, range(1, 51)))}\n"
    f"SU_500901,2026-10-27,D+4,2026-11-02T06:00:00,I,H,Y,LV,T011,01{',2.5' * 48},,\n",
}


def noise(random, length):
    """Characters of four bytes each, which PostgreSQL cannot compress."""
    return "".join(chr(random.randrange(0x20000, 0x2A000)) for _ in range(length))


def one_of_each_kind(folder):
    kinds = {}
    for path in sorted(folder.iterdir(), key=lambda path: (path.stat().st_size, path.name)):
        kinds.setdefault(re.sub(r"(?<=_)[SN]90|(?<=[_-])\d+", "", path.name), (path.name, path.read_text()))
    return dict(kinds.values()) | TABLES_THE_DEMO_LACKS


def extreme_copy(random, name, text, number):
    """A bill gets a number of its own and a table keeps one row, so that the copies seldom replace one another."""
    text, heading = BILL_NUMBER.sub(lambda found: f"{found[0]}X{number}", text), ""
    if name.endswith(".csv") and not text.startswith(("1,", "H,")):
        heading, *rows = text.splitlines(keepends=True)
        text = "".join(rows) if name.startswith("tuos_T") else random.choice(rows)
    pattern = VALUE if name.endswith(".xml") else CELL
    values = sorted(set(pattern.findall(text)))
    dates = [value for value in values if DATED.fullmatch(value)]
    words = [value for value in values if value not in dates and not re.fullmatch(r"-?\d+\.\d+", value)]
    old = random.choice(random.choice([each for each in (values, dates, words) if each]))
    new = _extreme(random, old)
    return heading + pattern.sub(lambda found: new if found[0] == old else found[0], text)


def _extreme(random, old):
    if dated := DATED.fullmatch(old):
        year = int(dated[1] or dated[2])
        limits = (_limits.FIRST_YEAR, _limits.LAST_YEAR, year - _limits.YEARS_BACK, year + _limits.YEARS_AHEAD)
        years = [1, 1900, 9999, *(limit + step for limit in limits for step in (-1, 0, 1))]
        return old.replace(str(year), f"{random.choice(years):04}", 1)
    if re.fullmatch(r"-?\d+\.\d+|\d{1,5}", old):
        return random.choice(NUMBERS)
    most = _limits.IDENTIFIER_CHARACTERS
    return noise(random, random.choice([most, most, most, most + 1, _limits.TEXT_CHARACTERS, 3000]))
