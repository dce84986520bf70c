"""A scenario with an EMR party of its own, and its D0362 and D0364 files.

Records are written as they are in a file, and the first is on line 3. Bill n is dated n January 2025.
Published figures are the same for every party, so a scenario takes them or leaves them by its choice of dates.
"""

from datetime import date
from decimal import Decimal

from rules.scenario import Scenario


def describe_the_schemes(s):
    """Rates for the last quarter of 2024 and for June 2022. Bank Rate, from 2023, comes with the later files."""
    for first, last in (("2022-06-01", "2022-06-30"), ("2024-10-01", "2024-12-31")):
        days = {"tariff": "", "valid_from": first, "valid_to": last}
        s.rate("interim_levy", "5", "MWh", scheme="GB_CFD", **days)
        s.rate("operational_levy", "0.1", "MWh", scheme="GB_CFD", **days)
        s.rate("reserve_total", "1000", "total", scheme="GB_CFD", **days)
        s.rate("settlement_cost", "12000", "total", scheme="GB_CM", **days)
    s.later()
    for day, rate in (("2023-01-01", 4), ("2023-08-03", 5), ("2024-02-01", 6)):
        s.row("bank_rate", date=day, rate=rate)


def levy(code, demand, gross, net, day="20240304", rate=5):
    """An interim levy without excluded demand or periods."""
    return f"56I|INTERIM|{day}|{code}|{rate}|{demand}|0|{gross}|{net}"


def periods(group, fields, numbers=range(1, 49)):
    return [f"{group}|{number}|{fields}" for number in numbers]


class Party(Scenario):
    def __init__(self, number, deliveries):
        super().__init__(number, deliveries)
        self.party = f"PARTY{number}"
        self._lines = {}
        self.row("recipients", recipient_id=self.party, participant=self.party, jurisdiction="GB")

    # What is given

    def cfd(self, *records, version="003", **invoice):
        self._flow(f"D0362{version}", "55I", records, **invoice)

    def cm(self, *records, version="004", **invoice):
        self._flow(f"D0364{version}", "71I", records, **invoice)

    def _flow(self, flow, header, records, bill=1, total=0):
        number, day = self.invoice(bill), f"202501{bill:02d}"
        self._lines[bill] = [
            f"ZHV|{number}|{flow}|Z|EMRS|X|SUPP|{day}070000||||OPER|",
            f"{header}|{self.party}|{number}|{day}|20250131|{total}|",
            *(f"{record}|" for record in records),
            f"ZPT|{number}|{len(records) + 1}||1|{day}070000|",
        ]
        self.file("txt", self._lines[bill])

    def demand(self, day, code, chargeable, excluded=0, cm=0, numbers=range(1, 49)):
        """Our own demand, the same in each period."""
        key = {"party_id": self.party, "settlement_date": day, "settlement_code": code}
        mwh = {"chargeable_mwh": chargeable, "excluded_mwh": excluded, "cm_mwh": cm}
        for number in numbers:
            self.row("gb_demand", **key, settlement_period=number, **mwh)

    def published_payment(self, cfd_id, day, pounds):
        self.row("cfd_generation", Settlement_Date=f"{day} 00:00:00.0000000", CfD_ID=cfd_id, CFD_Payments_GBP=pounds)

    def estimate(self, month):
        self._delivery.estimated_months.append(date.fromisoformat(f"{month}-01"))

    # What came of it

    def line(self, charge, timeslot=None, bill=1, line=3, first=False):
        return super().line(charge, timeslot, bill, line, first)

    def run(self, bill, first=False):
        """The row of emr_lines for a bill of one line."""
        return self.only("emr_lines", first, invoice_number=self.invoice(bill))

    def levy_day(self, day, first=False):
        where = {"party_id": self.party, "settlement_date": date.fromisoformat(day), "charge": "interim_levy"}
        return self.only("emr_daily_levy", first, **where)

    def findings(self, check, bill=1, first=False):
        """The rows of emr_findings in the file's order, each with the record that it is about."""
        rows = self.rows("emr_findings", first, invoice_number=self.invoice(bill), check_name=check)
        rows.sort(key=lambda row: row["line_number"])
        return [row | {"record": self._lines[bill][row["line_number"] - 1]} for row in rows]

    def failing(self, check, bill=1, first=False):
        """The group and first field of each record that fails a check."""
        return ["|".join(row["record"].split("|")[:2]) for row in self.findings(check, bill, first)]

    def figures(self, check, bill=1):
        """The (stated, expected) numbers of each record that fails a check."""
        return [(Decimal(row["stated_value"]), Decimal(row["expected_value"])) for row in self.findings(check, bill)]

    def coverage(self, check, bill=1, first=False):
        """How often a check was (made, failed, skipped)."""
        row = self.only("emr_check_coverage", first, invoice_number=self.invoice(bill), check_name=check)
        return row["made_count"], row["failed_count"], row["skipped_count"]
