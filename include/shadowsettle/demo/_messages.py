"""The envelope of the meter operator's messages: a header, and one body that is named for the message's type."""

from collections.abc import Iterable
from datetime import date
from pathlib import Path
from zlib import crc32

from shadowsettle.demo.portfolio import RECIPIENT_ID

# Only the type in a body's name is read. The titles that are not here are made up.
TITLES = {
    "101": "NewConnectionRegistrationAcceptance",
    "105": "ChangeofSupplierConfirmation",
    "300": "ValidatedNonIntervalReadingsScheduled",
    "301": "MeterPointCharacteristics",
    "310": "ValidatedCoSReading",
    "320": "ValidatedCoSReading",
    "331": "IntervalMeterTechnicalDetails",
    "332": "NonIntervalTechnicalMeterDetails",
    "343": "SMARTMeteringIntervalData",
}


def element(name: str, *children: str, **attributes: object) -> str:
    """Every value in a message is an attribute. One that is None is left out."""
    start = f"<{name}{_listed(attributes)}"
    return f"{start}>{''.join(children)}</{name}>" if children else f"{start}/>"


def write_message(
    folder: Path,
    message_type: str,
    sent: date,
    subject: str,
    children: Iterable[str] = (),
    recipient_id: str = RECIPIENT_ID,
    **attributes: object,
) -> None:
    """Write one file. The subject, such as an MPRN, tells its name from others of that type and day."""
    name = f"{message_type}_{recipient_id}_{sent:%Y%m%d}_{subject}"
    reference = crc32(name.encode())
    header = element(
        "MessageHeader",
        MessageTypeCode=message_type,
        VersionNumber="14.00.00",
        MarketTimestamp=f"{sent}T05:00:00.{reference % 1000:03d}Z",
        SenderID="DSO",
        RecipientID=recipient_id,
        TxRefNbr=f"{reference:016d}",
    )
    body = f"MIM{message_type}_{TITLES.get(message_type, 'Message')}"
    with (folder / f"{name}.xml").open("w", encoding="utf-8", newline="") as file:
        file.write(f'<?xml version="1.0" encoding="UTF-8"?>\n<ieXMLDocument>{header}<{body}{_listed(attributes)}>')
        file.writelines(children)
        file.write(f"</{body}></ieXMLDocument>\n")


def _listed(attributes: dict[str, object]) -> str:
    return "".join(f' {name}="{value}"' for name, value in attributes.items() if value is not None)
