"""Scenarios about net demand: each has its own supplier unit, participant, loss code and load profile.

They share the calendar and the prices, which `describe_the_market` gives. Unless it says otherwise a scenario is about
Monday 6 November 2023, and its loss factor is 1.
"""

from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

from rules.scenario import DUBLIN, LONG_AGO, MON, THU, TUE, WED, Scenario, element, factor, register

LONG_DAY = "2023-10-29"
NOON = 25  # the period that starts at 12:00
YEAR = [date(2023, 1, 1) + timedelta(n) for n in range(365)]
CALENDAR = [
    (MON, "M+13", "2024-12-01"),
    (MON, "ADHOC", "2024-06-15"),
    (MON, "ADHOC", "2024-05-15"),
    (MON, "M+4", "2024-03-01"),
    (MON, "D+4", "2023-12-02"),
    (MON, "D+1", "2023-11-07"),
    (TUE, "D+4", "2023-12-02"),
    (TUE, "M+4", "2024-03-01"),
    (WED, "D+4", "2023-12-02"),
    (LONG_DAY, "D+4", "2023-12-02"),
]
CORRECTED_CALENDAR = [(WED, "D+4", "2023-12-06"), (WED, "ADHOC", "2024-05-15")]
NI_HEADINGS = (
    "Supplier Unit,Settlement Date,Settlement Run,Market Timestamp,Imp/Exp Indicator,Meter Value Indicator,"
    "Line Loss Indicator,Loss Factor,UoS Tariff,Load Profile"
)


def starts(day, minutes=30):
    """The local start of each interval of the day."""
    first = date.fromisoformat(str(day))
    start, end = (datetime.combine(first + timedelta(n), time(), DUBLIN).astimezone(UTC) for n in (0, 1))
    step = timedelta(minutes=minutes)
    return [(start + n * step).astimezone(DUBLIN) for n in range((end - start) // step)]


def start_of(period, day=MON):
    return starts(day)[period - 1].isoformat()


def describe_the_market(s):
    for day, run, published_on in CALENDAR:
        s.row("calendar", settlement_date=day, run=run, published_on=published_on)
    s.row("calendar", settlement_date=THU, run="M+13", published_on="2024-12-01", statement="revision_2")
    for component, jurisdiction, day, price in (
        ("ENCEX", "ROI", MON, 100),
        ("ENCEX", "ROI", TUE, 200),
        ("ENCEX", "NI", MON, 80),
    ):
        for start in starts(day):
            s.row(
                "prices", component=component, jurisdiction=jurisdiction, interval_start=start.isoformat(), price=price
            )
    s.row("prices", component="IMPCEX", jurisdiction="ROI", interval_start=start_of(2), price=30)
    s.rate("IMPCEX", "11.125", "MWh", scheme="SEM", tariff="ROI")
    s.rate("CCC", "5", "MWh", scheme="SEM", tariff="ROI")
    times = {"StartTime": f"{LONG_DAY}T00:00:00", "EndTime": f"{LONG_DAY}T00:30:00"}
    price = element("PUB_30MinAvgImbalPrc", ROW=1, TradeDate=LONG_DAY, **times, ImbalanceSettlementPrice="-22.6")
    report = {"DatasetName": "PUB_30MinAvgImbalPrc", "Date": LONG_DAY, "PublishTime": f"{LONG_DAY}T03:00:03"}
    s.file("xml", [element("OutboundData", [price], **report)])
    s.later()
    for day, run, published_on in CORRECTED_CALENDAR:
        s.row("calendar", settlement_date=day, run=run, published_on=published_on)


class Unit(Scenario):
    def __init__(self, number, deliveries):
        super().__init__(number, deliveries)
        self.unit = f"SU_41{number:04d}"
        self.participant = f"PT_41{number:04d}"
        self.recipient = f"W{number}"
        self.loss_code = f"L{number}"
        self.profile = str(100 + number)
        self.generator = f"G{number}"
        self.jurisdiction = "ROI"

    # What is given

    def register(self, jurisdiction="ROI", loss_factor=1):
        self.jurisdiction = jurisdiction
        owner = {"participant": self.participant, "jurisdiction": jurisdiction}
        self.row("supplier_units", supplier_unit=self.unit, **owner)
        self.row("recipients", recipient_id=self.recipient, **owner)
        if loss_factor:
            self.loss_factor(loss_factor)

    def loss_factor(self, value, timeslot="", **columns):
        key = {"jurisdiction": self.jurisdiction, "loss_factor_code": self.loss_code, "timeslot": timeslot}
        self.row("loss_factors", **key | {"factor": value, "valid_from": LONG_AGO, "valid_to": ""} | columns)

    def load_profile(self, days=YEAR, usual="0.00002", noon="0.00008", timeslot=None, code=None):
        """0.00002 in each quarter-hour of 2023, but 0.00008 in the one that starts at noon."""
        ends = [f"{minutes // 60:02}:{minutes % 60:02}" for minutes in range(15, 97 * 15, 15)]
        lines = [",".join(["Date", *ends, *[""] * 4])]
        for day in days:
            cells = [noon if start.time() == time(12) else usual for start in starts(day, 15)]
            if len(cells) == 92:
                cells[4:4] = ["0"] * 4
            lines.append(",".join([f"{day:%d/%m/%Y}", *cells, *[""] * (100 - len(cells))]))
        self.file("csv", lines, prefix=f"LP{code or self.profile}_{timeslot or ''}_")

    def mprn_of(self, point):
        return str(10_000_000_000 + point * 10_000 + self.number)

    def turn_to(self, point):
        """What follows is about another of the unit's meter points. The first is 0."""
        self.mprn = self.mprn_of(point)

    def meter_point(self, **columns):
        own = {"jurisdiction": self.jurisdiction, "supplier_unit": self.unit, "loss_factor_code": self.loss_code}
        super().meter_point(**own | columns)

    def profiled_point(self, **columns):
        self.meter_point(**{"metering": "period", "load_profile": self.profile} | columns)

    def profiled_site(self, **columns):
        self.profiled_point(**columns)
        self.meter(metering="period", registers="")

    def generator_site(self, **columns):
        self.meter_point(**columns)
        self.meter(registers="50 52", generator_id=self.generator)

    def message(self, day, *channels, **message):
        return super().message(day, *channels, **{"recipient": self.recipient} | message)

    def read(self, day, *registers, **message):
        return super().read(day, *registers, **{"recipient": self.recipient} | message)

    def usage(self, factors, **message):
        """A read with actual usage factors for 22 October to 10 November. One number is a 24-hour factor."""
        factors = factors if isinstance(factors, dict) else {"24H": factors}
        registers = [register(100, after=-10, timeslot=timeslot) for timeslot in factors]
        stated = [factor(timeslot, -9, actual=kwh) for timeslot, kwh in factors.items()]
        return self.read(10, *registers, factors=stated, **message)

    def exports(self, day, kw, at=None, minutes=15, **message):
        """A day of export, and of no import."""
        channels = self.channel(day, 0, minutes=minutes), self.channel(day, kw, at, register="52", minutes=minutes)
        return self.message(day, *channels, **message)

    def aggregate(self, kind, value, run=20, day=MON, sent="2023-11-10", profiles=None, **stated):
        """The operator's message, with the same value in every interval. `profiles` maps codes to their values."""

        def intervals(each):
            return [
                element("AggregatedInterval", IntervalPeriodTimestamp=start.isoformat(), LossAdjustedValue=each)
                for start in starts(day, 30 if kind in (592, 596) else 15)
            ]

        header = element(
            "MessageHeader",
            MessageTypeCode=kind,
            VersionNumber="13.00.00",
            TxRefNbr=f"T{self._file_count}",
            MarketTimestamp=f"{sent}T06:00:00",
            SenderID="DSO",
            RecipientID=self.recipient,
        )
        detail = [element("ProfileInfo", intervals(v), LoadProfileCode=code) for code, v in (profiles or {}).items()]
        usual = {"SettlementDate": day, "SettlementRunIndicator": run, "SupplierUnitID": self.unit}
        body = element("SettlementInfo", intervals(value) + detail, **usual | stated)
        return self.file("xml", [element("ieXMLDocument", [header, body])])

    def northern_aggregates(self, *rows, sent="2023-11-10"):
        """Monday's D+4 file, of (import or export, meter value, line loss, tariff, kWh in each half-hour) rows."""
        lines = [",".join([NI_HEADINGS, *map(str, range(1, 51))])]
        for direction, meter_value, line_loss, tariff, kwh in rows:
            key = [self.unit, MON, "D+4", f"{sent}T06:00:00", direction, meter_value, line_loss, self.loss_code, tariff]
            lines.append(",".join([*key, "01" if meter_value == "N" else "", *[str(kwh)] * 48, "", ""]))
        return self.file("csv", lines)

    def determinant(self, mwh, statement="initial", periods=(1,), day=MON):
        for period in periods:
            key = {"supplier_unit": self.unit, "statement": statement, "interval_start": start_of(period, day)}
            self.row("determinants", net_demand_mwh=mwh, **key)

    def billed(self, amount, component="ENCEX", statement="initial", periods=(1,), day=MON):
        for period in periods:
            key = {"supplier_unit": self.unit, "statement": statement, "interval_start": start_of(period, day)}
            self.row("sem_statements", component=component, amount=amount, **key)

    def sem_invoice(self, bill, amount, statement, published_on, component="ENCEX", first=MON, last=TUE):
        key = {"invoice_number": self.invoice(bill), "participant": self.participant, "statement": statement}
        period = {"period_start": first, "period_end": last, "published_on": published_on}
        self.row("sem_invoices", component=component, amount=amount, **key, **period)

    # What came of it

    def own(self, mart, first=False, day=MON, **where):
        return self.rows(mart, first, supplier_unit=self.unit, settlement_date=date.fromisoformat(day), **where)

    def half_hour(self, statement="latest", period=1, day=MON, first=False, mart="net_demand", **where):
        (row,) = self.own(mart, first, day, statement=statement, period=period, **where)
        return row

    def kwh(self, statement="latest", period=1, day=MON, first=False):
        """Our own net demand in a half-hour, to the watt-hour."""
        return round(self.half_hour(statement, period, day, first)["internal_mwh"] * 1000, 3)

    def day_mwh(self, statement, day=MON):
        return sum((row["internal_mwh"] for row in self.own("net_demand", day=day, statement=statement)), Decimal(0))

    def status(self, statement="latest", day=MON, first=False):
        (status,) = {row["internal_status"] for row in self.own("net_demand", first, day, statement=statement)}
        return status

    def variance(self, component="ENCEX", period=1, statement="initial", day=MON, first=False):
        return self.half_hour(statement, period, day, first, "sem_variances", component=component)

    def period(self, statement, component="ENCEX", first=False):
        where = {"participant": self.participant, "statement": statement, "component": component}
        return self.only("sem_invoice_variances", first, **where)
