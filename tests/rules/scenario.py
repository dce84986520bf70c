"""One scenario: a few rows given, written out as real files, and the rows of the marts that are about them.

Each scenario has an MPRN, a tariff and invoice numbers of its own, so that any number can share a build.
Unless it says otherwise a bill is for 6 and 7 November 2023, when local time is UTC, and VAT is 10%.
"""

import csv
from collections import defaultdict
from datetime import UTC, date, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Decimal
from zoneinfo import ZoneInfo

DUBLIN = ZoneInfo("Europe/Dublin")
MON, TUE, WED, THU = (f"2023-11-0{day}" for day in (6, 7, 8, 9))
LONG_AGO = "2023-01-01"

DUOS_FIELDS = [
    *("00D", "00N", "24H", "standing", "capacity", "mic", "max_kva", "mic_surcharge", "kvarh", "power_factor"),
    *("01D", "01N", "01P"),
]
DUOS_AMOUNTS = ("standing", "capacity", "mic_surcharge", "power_factor")


def nov(day):
    """A day of November 2023, where 0 is the last of October."""
    return date(2023, 10, 31) + timedelta(day)


def element(name, children=(), **attributes):
    stated = " ".join(f'{key}="{value}"' for key, value in attributes.items() if value is not None)
    return "\n".join([f"<{name} {stated}>", *children, f"</{name}>"])


def register(consumption, after=0, timeslot="24H", unit="KWH", code="01", reading=5000):
    """A register last read on that day of November. Without consumption it is an opening reading."""
    previous = None if consumption is None else nov(after)
    return element(
        "RegisterLevelInfo",
        RegisterTypeCode=code,
        TimeslotCode=timeslot,
        UOM_Code=unit,
        ReadingValue=reading,
        PreviousReadDate=previous,
        Consumption=consumption,
    )


def factor(timeslot, start, actual=None, estimated=None):
    return element(
        "UsageFactors",
        TimeslotCode=timeslot,
        EffectiveFromDate=nov(start),
        ActualUsageFactor=actual,
        EstimatedUsageFactor=estimated,
    )


class Delivery:
    """The files that arrive together. Every scenario's rows of a reference table go in the same file."""

    def __init__(self):
        self.tables = defaultdict(list)
        self.texts = {}
        self.overrides = []
        self.statement_choices = []
        self.released = []
        self.after_build = []
        self.estimated_months = []

    def write(self, folder):
        folder.mkdir()
        for name, rows in self.tables.items():
            with (folder / name).open("w", newline="") as file:
                writer = csv.DictWriter(file, list(dict.fromkeys(column for row in rows for column in row)))
                writer.writeheader()
                writer.writerows(rows)
        for name, text in self.texts.items():
            (folder / name).write_text(text)
        return sorted(folder.iterdir())


class Scenario:
    def __init__(self, number, deliveries):
        self.number = number
        self.mprn = str(10_000_000_000 + number)
        self.serial = str(30_000_000 + number)
        self.tariff = f"T{number}"
        self.other_tariff = f"U{number}"
        self.build = None
        self._deliveries = iter(deliveries)
        self._delivery = next(self._deliveries)
        self._file_count = 0

    # What is given

    def later(self):
        """What follows arrives after the first build, and is settled incrementally."""
        self._delivery = next(self._deliveries)

    def once_built(self, act):
        """Calls `act` with the settings, when the files given so far have been settled."""
        self._delivery.after_build.append(act)

    def release(self, name, stated, misstated):
        """Misstates a figure in a file's first line, so that the file is held, and has a person release it."""
        header, rest = self._delivery.texts[name].split("\n", 1)
        assert header.count(stated) == 1, header
        self._delivery.texts[name] = f"{header.replace(stated, misstated)}\n{rest}"
        self._delivery.released.append(name)

    def row(self, table, **columns):
        self._delivery.tables[f"{table}.csv"].append(columns)

    def file(self, suffix, lines, prefix=""):
        self._file_count += 1
        name = f"{prefix}s{self.number}_{self._file_count}.{suffix}"
        self._delivery.texts[name] = "\n".join(lines) + "\n"
        return name

    def site(self, registers="50", **columns):
        self.meter_point(**columns)
        self.meter(registers=registers)

    def period_site(self, **columns):
        """A period meter, whose energy costs 0.10 a kWh."""
        self.meter_point(metering="period", **columns)
        self.meter(metering="period", registers="")
        self.rate("energy", "0.10", "kWh")

    def meter_point(self, **columns):
        usual = {"mprn": self.mprn, "jurisdiction": "ROI", "supplier_unit": "SU_400901", "status": "active"}
        usual |= {"metering": "interval", "duos_tariff": self.tariff, "valid_from": LONG_AGO, "valid_to": ""}
        self.row("meter_points", **usual | columns)

    def meter(self, **columns):
        usual = {"mprn": self.mprn, "serial_number": self.serial, "metering": "interval", "registers": "50"}
        self.row("meters", **usual | {"valid_from": LONG_AGO, "valid_to": ""} | columns)

    def rate(self, charge, rate, per, **columns):
        usual = {"scheme": "ROI_DUOS", "tariff": self.tariff, "timeslot": "", "valid_from": LONG_AGO, "valid_to": ""}
        self.row("rates", charge=charge, rate=rate, per=per, **usual | columns)

    def channel(self, day, power, at=None, register="50", unit="KWT", minutes=30, extra=()):
        """A day at a steady power. `at` gives others by interval, from 0, and None there leaves one out."""
        first = date.fromisoformat(day)
        start, end = (datetime.combine(first + timedelta(n), time(), DUBLIN).astimezone(UTC) for n in (0, 1))
        step = timedelta(minutes=minutes)
        values = [
            ((start + n * step).astimezone(DUBLIN).isoformat(), (at or {}).get(n, power))
            for n in range((end - start) // step)
        ]
        return [
            f'<ChannelInfo RegisterTypeCode="{register}" UOM_Code="{unit}" MeteringInterval="{minutes}">',
            *(
                f'<IntervalInfo IntervalPeriodTimestamp="{stamp}" IntervalValue="{value}" IntervalStatusCode="VVAK"/>'
                for stamp, value in (*values, *extra)
                if value is not None
            ),
            "</ChannelInfo>",
        ]

    def message(self, day, *channels, stamp="2023-11-15T06:00:00", version=1, recipient="S90", serial=None):
        return self.file(
            "xml",
            [
                "<ieXMLDocument>",
                f'<MessageHeader MessageTypeCode="341" VersionNumber="13.00.00" TxRefNbr="T{self._file_count}" '
                f'MarketTimestamp="{stamp}" SenderID="DSO" RecipientID="{recipient}"/>',
                f'<MPRNLevelInfo MPRN="{self.mprn}" ReadDate="{day}" VersionNumber="{version}">',
                f'<MeterID SerialNumber="{serial or self.serial}">',
                *(line for channel in channels for line in channel),
                "</MeterID></MPRNLevelInfo></ieXMLDocument>",
            ],
        )

    def intervals(self, day, kw, at=None, kvar=None, kvar_at=None, minutes=30, **message):
        channels = [self.channel(day, kw, at, minutes=minutes)]
        if kvar is not None:
            channels.append(self.channel(day, kvar, kvar_at, register="51", unit="KVR", minutes=minutes))
        return self.message(day, *channels, **message)

    def download(self, *rows):
        """A smart-meter download of (end time, kW) rows."""
        heading = "MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time"
        lines = (f"{self.mprn},{self.serial},{kw},Active Import Interval (kW),{end}" for end, kw in rows)
        return self.file("csv", [heading, *lines])

    def daily_download(self, *rows, kind="24 Hr Active Import Register (kWh)"):
        """A download of (day of November, reading at the midnight that starts it) rows."""
        heading = "MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time"
        lines = (f"{self.mprn},{self.serial},{kwh},{kind},{nov(day):%d-%m-%Y} 00:00" for day, kwh in rows)
        return self.file("csv", [heading, *lines])

    def read(self, day, *registers, kind="300", ref=None, sent=1, recipient="S90", meters=None, factors=(), **stated):
        """A read on that day of November, sent on that day of December. `meters` maps serial numbers to registers."""
        meters = meters or ({self.serial: registers} if registers else {})
        header = element(
            "MessageHeader",
            MessageTypeCode=kind,
            VersionNumber="13.00.00",
            TxRefNbr=f"T{self._file_count}",
            MarketTimestamp=f"2023-12-{sent:02d}T06:00:00",
            SenderID="DSO",
            RecipientID=recipient,
        )
        children = [*factors, *(element("MeterID", rows, SerialNumber=serial) for serial, rows in meters.items())]
        usual = {
            "MPRN": self.mprn,
            "NetworksReferenceNumber": ref or f"R{self._file_count}",
            "ReadDate": None if day is None else nov(day),
        }
        return self.file(
            "xml", [element("ieXMLDocument", [header, element("MPRNLevelInfo", children, **usual | stated)])]
        )

    def withdraw(self, ref, kind="300W", sent=5, **message):
        return self.read(None, kind=kind, ref=ref, sent=sent, **message)

    def override(self, timeslot, kwh, first, last=None):
        """An analyst's usage factor, between those days of November."""
        self._delivery.overrides.append((self.mprn, timeslot, Decimal(kwh), nov(first), last and nov(last)))

    def energy_bill(self, first, last, *timeslots, **bill):
        """A bill for 100 kWh at 10.00 in each timeslot, between those days of November."""
        energy = dict.fromkeys(timeslots or ["24H"], (100, "10.00"))
        return self.bill(self.record(str(nov(first)), str(nov(last)), energy=energy), **bill)

    def record(self, first=MON, last=TUE, *, energy=None, kind="1S", cancels="", tariff=None, vat=None, **fields):
        """A DUoS record. `energy` maps timeslots to (kWh, amount). `cancels` is the (bill, line) of an item."""
        energy = energy or {}
        amounts = [amount for _, amount in energy.values()] + [fields.get(name, 0) for name in DUOS_AMOUNTS]
        net = sum(map(Decimal, amounts))
        vat = (net / 10).quantize(Decimal("0.01"), ROUND_HALF_UP) if vat is None else Decimal(vat)
        cells = [self.mprn, cancels and self._item(*cancels), kind, tariff or self.tariff]
        cells += [first.replace("-", ""), last.replace("-", "")]
        for name in DUOS_FIELDS:
            cells += energy.get(name, ("", "")) if name[0].isdigit() else [fields.pop(name, "")]
        assert not fields, f"A DUoS record has no {fields}"
        return [*cells, net, net + vat]

    def bill(self, *records, bill=1, issued=None, recipient="S90"):
        """The scenario's first, second, ... invoice, dated in that order. Its first record is on line 2."""
        number = self.invoice(bill)
        total = sum(record[-2] for record in records)
        rows = [
            [1, number, "DSO", recipient, issued or f"202312{bill:02d}090000", total],
            *([2, number, self._item(bill, line), *record] for line, record in enumerate(records, 2)),
            [3, len(records)],
        ]
        return self.file("csv", [",".join(map(str, row)) for row in rows])

    def invoice(self, bill=1):
        return f"8{self.number:04d}{bill}"

    def _item(self, bill, line):
        return f"{self.invoice(bill)}{line:02d}"

    # What came of it. `first=True` looks at the marts as they were before the later files.

    def rows(self, mart, first=False, **where):
        rows = (self.build.first_marts if first else self.build.marts)[mart]
        return [row for row in rows if all(row[column] == value for column, value in where.items())]

    def only(self, mart, first=False, **where):
        rows = self.rows(mart, first, **where)
        assert len(rows) == 1, f"{mart} has {len(rows)} rows where {where}"
        return rows[0]

    def line(self, charge, timeslot=None, bill=1, line=2, first=False):
        where = {"invoice_number": self.invoice(bill), "line_number": line, "charge": charge}
        return self.only("invoice_variances", first, **where | ({"timeslot": timeslot} if timeslot else {}))

    def totals(self, bill=1):
        return self.only("invoices", invoice_number=self.invoice(bill))

    def day(self, day, register="50", first=False):
        return self.only("interval_days", first, mprn=self.mprn, read_date=date.fromisoformat(day), register=register)

    def checks(self, bill=1, first=False):
        rows = self.rows("account_variances", first, invoice_number=self.invoice(bill))
        return sorted(row["check_name"] for row in rows)

    def exceptions(self, first=False):
        return sorted(row["exception"] for row in self.rows("message_exceptions", first, mprn=self.mprn))

    def statuses(self, first=False):
        """The (networks reference, consumption, status) of each register read."""
        rows = self.rows("meter_reads", first, mprn=self.mprn)
        return sorted((row["networks_reference"], row["consumption"], row["status"]) for row in rows)

    def factors_on(self, day, first=False):
        """The (usage factor, whether it is actual) of each timeslot, on that day of November."""
        rows = self.rows("usage_factors", first, mprn=self.mprn)
        rows = [row for row in rows if row["valid_from"] <= nov(day) <= (row["valid_to"] or date.max)]
        factors = {row["timeslot"]: (row["usage_factor"], row["is_actual"]) for row in rows}
        assert len(factors) == len(rows), rows
        return factors
