"""ESB Networks' messages in their real shapes: a header, and one body that is named for the message's type."""

from datetime import date, timedelta

START = (
    '<?xml version="1.0" encoding="UTF-8"?>\n<ieXMLDocument><MessageHeader MessageTypeCode="{type}"'
    ' VersionNumber="14.00.00" MarketTimestamp="{sent}T05:00:00.123Z" SenderID="DSO" RecipientID="S90"'
    ' TxRefNbr="{reference}"/>'
)
END = "</ieXMLDocument>\n"

READ = (
    '<MIM300_ValidatedNonIntervalReadingsScheduled MPRN="{mprn}" NetworksReferenceNumber="R{mprn}-{day}"'
    ' MeterPointStatusCode="E" ReadDate="{day}">{factors}<MeterID MeterCategoryCode="RM106" SerialNumber="{serial}">'
    "{registers}</MeterID></MIM300_ValidatedNonIntervalReadingsScheduled>"
)
FACTORS = (
    '<UsageFactors TimeslotCode="{timeslot}" EffectiveFromDate="{first}" ActualUsageFactor="{factor:.8f}"/>'
    '<UsageFactors TimeslotCode="{timeslot}" EffectiveFromDate="{next}" EstimatedUsageFactor="{factor:.8f}"/>'
)
REGISTER = (
    '<RegisterLevelInfo MeterRegisterSequence="001" TimeslotCode="{timeslot}" UOM_Code="KWH" MeterMultiplier="1"'
    ' ReadingValue="21700" ReadReasonCode="26" ReadTypeCode="A" RegisterTypeCode="01" PreviousReadDate="{previous}"'
    ' Consumption="{kwh}" ReadStatusCode="RV"/>'
)


def document(message_type: int, sent: date, reference: object, body: str) -> str:
    return START.format(type=message_type, sent=sent, reference=reference) + body + END


def read(mprn: int, serial: int, previous: date, day: date, kwh: int, usage_factor: int = 4200) -> str:
    """The body of a 24-hour meter's read."""
    dates = {"first": previous + timedelta(1), "next": day + timedelta(1)}
    return READ.format(
        mprn=mprn,
        serial=serial,
        day=day,
        factors=FACTORS.format(timeslot="24H", factor=usage_factor, **dates),
        registers=REGISTER.format(timeslot="24H", previous=previous, kwh=kwh),
    )
