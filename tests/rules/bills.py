"""Scenarios about TUoS, Northern and entered invoices. Each has its own participant, so a levy covers only its sites.

They share the charges and rates that `describe_the_networks` gives. Irish VAT is 10%, and the UK's is the shipped 20%.
"""

from datetime import date
from decimal import Decimal

from rules.scenario import LONG_AGO, MON, TUE
from rules.wholesale import Unit

TUOS_COLUMNS = (
    "Inv Number,Inv Name,Inv Category,Inv Type,Inv Start Date,Inv End Date,Inv Status,Inv Date,Inv Due Date,"
    "Customerid,Customer Code,Customer Name,Accountid,Account Type,Account Code,Account Name,Vmeterid,Vmeter Name,"
    "Bill Name,Bill Contact,Bill Address1,Bill Address2,Bill City,Bill Region,Bill Country,Bill Postal Code,"
    "Inv Det Start Date,Inv Det End Date,Inv Det Category,Inv Det Type,Inv Det Code,Inv Det Name,Inv Det Value,"
    "Inv Det UOM,MULTI_CIP_FLAG,Inv_Det_Value_Charges,Inv_Det_Type_Sort,Inv Det Category2,Eir Rpt Inv Det Id,"
    "Inv Det Seq,Bill_Date,CIP Date,Inv_Number_Released,Inv_Date_Released,Inv Det Note,Inv_Det_Note_Sort,DLAFG,DG"
)
OLD_TUOS_COLUMNS = (
    TUOS_COLUMNS.removesuffix(",DLAFG,DG")
    .replace("Customerid", "Customerid,Customer Category,Customer Type")
    .replace("Accountid", "Accountid,Account Category")
    .replace("Vmeterid", "Vmeterid,Vmeter Category,Vmeter Type,Vmeter Code")
    .replace("Inv_Det_Value_Charges", "Vat_Charge,Inv_Det_Value_Charges,Inv_Det_Value_Charges_No_VAT")
    .replace("CIP Date", "CIP Date,Invoice_Status_Draft")
)
TUOS_CHARGES = {"NTC": "loss_adjusted_energy", "DSM": "loss_adjusted_energy", "FIX": "days"}
TUOS_CAPACITY_CHARGES = {"NCC": "charging_capacity", "UUC": "unauthorised_energy"}


def describe_the_networks(s):
    for charge, determinant in (TUOS_CHARGES | TUOS_CAPACITY_CHARGES).items():
        parameter = "0.95" if charge in TUOS_CAPACITY_CHARGES else ""
        s.row("charges", scheme="ROI_TUOS", charge=charge, determinant=determinant, parameter=parameter)
        codes = {"quantity_code": f"Q_{charge}", "rate_code": f"R_{charge}"}
        s.row("tuos_determinants", charge=charge, **codes, timeslot="00D" if charge == "DSM" else "")
    for scheme, charge, determinant in (
        ("NI_DUOS", "CONS", "energy"),
        ("NI_DUOS", "STAND", "days"),
        ("NI_TUOS", "CONS", "energy"),
    ):
        s.row("charges", scheme=scheme, charge=charge, determinant=determinant)
    for scheme in ("ROI_TUOS", "ROI_PSO"):
        s.rate("vat", "0.10", "fraction", scheme=scheme, tariff="", valid_from=LONG_AGO)
    for timeslot, rate in (("ST01", 10), ("ST02", 5), ("ST03", 2), ("ST04", 1)):
        s.rate("energy", rate, "MWh", scheme="SONI_SUPPLIER_TUOS", tariff="", timeslot=timeslot)


class Supplier(Unit):
    # What is given

    def register(self, jurisdiction="ROI", loss_factor=1):
        if jurisdiction == "NI":
            self.unit = f"SU_51{self.number:04d}"
        super().register(jurisdiction, loss_factor)

    def meter_point(self, **columns):
        super().meter_point(**{"tuos_tariff": self.tariff} | columns)

    def tuos_rate(self, charge, rate, per, **columns):
        self.rate(charge, rate, per, scheme="ROI_TUOS", **columns)

    def tuos_charge(self, code, quantity, rate, amount, *, vat="", account=None, tariff=None, note="", last=MON):
        """A charge's row, and after it the rows of its quantity and rate. It starts on Monday."""
        account = account or self.mprn
        group = {"Accountid": account, "Vmeterid": account, "Vmeter Name": account, "Inv Det Note": note}
        group |= {"Account Type": tariff or self.tariff, "Account Code": f"A{self.number}"}
        group |= {"Inv Det Start Date": date.fromisoformat(MON), "Inv Det End Date": date.fromisoformat(last)}
        return [
            group | {"Inv Det Type": kind, "Inv Det Code": name, "Inv Det Value": value, "Vat_Charge": tax}
            for kind, name, value, tax in (
                ("CHARGES FOR ACCOUNT IN CHARGING INTERVAL", code, amount, vat),
                ("CHARGING PARAMETERS", f"Q_{code}", quantity, ""),
                ("RATES", f"R_{code}", rate, ""),
            )
        ]

    def tuos_bill(self, *charges, bill=1, category="Standard", old=False):
        """With headings in today's layout, its charges are on lines 2, 5, ... Without them in the old, on 1, 4, ..."""
        headings, dates = (OLD_TUOS_COLUMNS, "%d-%b-%y") if old else (TUOS_COLUMNS, "%d-%b-%Y")
        invoice = {"Inv Number": self.invoice(bill), "Inv Category": category, "Customer Code": self.recipient}
        invoice |= {"Inv Date": date(2023, 12, bill), "Inv Due Date": date(2023, 12, 31)}
        invoice |= {"Inv Start Date": date(2023, 11, 1), "Inv End Date": date(2023, 11, 30)}
        invoice |= {"Bill_Date": "2023-11" if old else "01/11/2023"}
        lines = [] if old else [headings]
        for row in (invoice | row for charge in charges for row in charge):
            cells = (row.get(heading, "") for heading in headings.split(","))
            lines.append(",".join(cell.strftime(dates) if isinstance(cell, date) else str(cell) for cell in cells))
        return self.file("csv", lines)

    def detail(self, kind, units, rate, amount, *, timeslot="", serial="", first=MON, last=TUE):
        """A record of a Northern backing sheet."""
        dates = first.replace("-", ""), last.replace("-", "")
        unit = "KWH" if kind.endswith("CONS") else ""
        reads = [""] * 4
        return [kind, self.mprn, serial, *dates, unit, timeslot, *reads, units, "", self.tariff, rate, amount, "", ""]

    def northern_bill(self, *details, bill=1, sender="NIE"):
        """Its first record is on line 2."""
        net = sum(Decimal(detail[15]) for detail in details if detail[0] != "VAT")
        kwh = sum(detail[11] for detail in details if detail[0] == "CONS")
        header = ["H", self.invoice(bill), sender, self.recipient, f"202312{bill:02d}090000", "20231231"]
        rows = [[*header, net, *[0] * 6, kwh], *details, ["F", len(details)]]
        return self.file("csv", [",".join(map(str, row)) for row in rows])

    def enter(self, scheme, first=MON, last=TUE, bill=1, **columns):
        """An invoice without a backing sheet, dated on its last day."""
        key = {"scheme": scheme, "invoice_number": self.invoice(bill), "recipient_id": self.recipient}
        self.row("entered_invoices", **key, invoice_date=last, period_start=first, period_end=last, **columns)

    def choose_statement(self, statement, bill=1):
        self._delivery.statement_choices.append((self.invoice(bill), statement))

    # What came of it

    def lines(self, bill=1, first=False, **where):
        return self.rows("invoice_variances", first, invoice_number=self.invoice(bill), **where)

    def charged(self, charge, bill=1, first=False, **where):
        return self.only("invoice_variances", first, invoice_number=self.invoice(bill), charge=charge, **where)
