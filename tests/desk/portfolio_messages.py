"""Messages about a scenario's meter point, in ESB Networks' own shape."""

from rules.scenario import element, nov


def send(s, kind, day, *children, sent=1, **stated):
    """A message that takes effect on that day of November, and is sent on that day of December."""
    stamp = f"2023-12-{sent:02d}T06:00:00.000Z"
    header = element("MessageHeader", MessageTypeCode=kind, MarketTimestamp=stamp, SenderID="DSO", RecipientID="S90")
    body = element(f"MIM{kind}_Title", children, MPRN=s.mprn, EffectiveFromDate=day and nov(day), **stated)
    return s.file("xml", [element("ieXMLDocument", [header, body])])


def gain(s, day, configuration="MCC12", **stated):
    usual = {"SupplierUnitID": "SU_400901", "DUOS_Group": s.tariff, "DLF_Code": "LV", "MaximumImportCapacity": 12}
    return send(s, "105", day, MeterPointStatusCode="E", MeterConfigurationCode=configuration, **usual | stated)
