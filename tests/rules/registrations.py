"""Scenarios whose meter points come from ESB Networks' messages, in their real shapes. Days are those of November."""

from rules.scenario import element, nov
from rules.wholesale import Unit


def meter(change, serial, *children):
    """`change` is New, Retained or Removed. A child is a 332's register, or the code of one of a 331's channels."""
    channel = {"MeteringInterval": 30, "UOM_Code": "KWT"}
    rows = [
        child if child.startswith("<") else element("RegisterChannelInformation", RegisterTypeCode=child, **channel)
        for child in children
    ]
    return element(f"{change}MeterRegisters", rows, SerialNumber=serial)


class Customer(Unit):
    def notice(self, kind, day=None, *children, sent=1, recipient=None, **stated):
        """A message that takes effect on that day of November, stamped on that day of December."""
        header = element(
            "MessageHeader",
            MessageTypeCode=kind,
            VersionNumber="14.00.00",
            TxRefNbr=f"P{self.number}_{self._file_count}",
            MarketTimestamp=f"2023-12-{sent:02d}T05:00:00.000Z",
            SenderID="DSO",
            RecipientID=recipient or self.recipient,
        )
        usual = {"MPRN": self.mprn, "EffectiveFromDate": None if day is None else nov(day)}
        body = element(f"MIM{kind}_SomeTitle", children, **usual | stated)
        return self.file("xml", [element("ieXMLDocument", [header, body])])

    def gain(self, day, kind="105", **message):
        usual = {"SupplierUnitID": self.unit, "DUOS_Group": self.tariff, "DLF_Code": self.loss_code}
        usual |= {"MaximumImportCapacity": 12, "MeterConfigurationCode": "MCC01", "MeterPointStatusCode": "E"}
        return self.notice(kind, day, **usual | {"MPBusinessReference": f"B{day}"} | message)

    def smart_gain(self, day, **message):
        self.gain(day, MeterConfigurationCode="MCC12", **message)
        self.notice("331", day, meter("New", self.serial, "70", "74"), MeterConfigurationCode="MCC12", **message)

    # What came of it. A day is one of November, and an open end is None.

    def runs(self, mart, *columns, first=False, **where):
        rows = self.rows(mart, first, mprn=self.mprn, **where)
        found = [
            (*(day and (day - nov(0)).days for day in (row["valid_from"], row["valid_to"])), *map(row.get, columns))
            for row in rows
        ]
        return sorted(found, key=lambda run: (run[0], str(run[2:])))

    def history(self, *columns, first=False):
        return self.runs("meter_points", *columns, first=first)

    def meters(self, *columns, first=False):
        return self.runs("meters", "serial_number", *columns, first=first)

    def differences(self, first=False):
        return self.runs("portfolio_differences", "column_name", "typed_value", "message_value", first=first)

    def fate(self, file_name, first=False):
        return self.only("messages", first, file_name=file_name)["status"]
