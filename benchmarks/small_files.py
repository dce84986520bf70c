"""Times `shadowsettle load` on a folder of files that hold one read each."""

import argparse
from pathlib import Path

from harness import fresh_home, report

MESSAGE = """<?xml version="1.0" encoding="UTF-8"?>
<ieXMLDocument>
  <MessageHeader MessageTypeCode="300" VersionNumber="13.00.00" TxRefNbr="T{number}"
                 MarketTimestamp="2024-03-05T06:00:00" SenderID="DSO" RecipientID="S01"/>
  <MPRNLevelInfo MPRN="1{number:010}" NetworksReferenceNumber="R{number}" ReadDate="2024-03-04"
                 LoadProfileCode="01" DUOS_Group="DG1">
    <UsageFactors TimeslotCode="24H" EffectiveFromDate="2024-01-05" ActualUsageFactor="4258.3"/>
    <UsageFactors TimeslotCode="24H" EffectiveFromDate="2024-03-05" EstimatedUsageFactor="4200"/>
    <MeterID SerialNumber="{number:08}">
      <RegisterLevelInfo RegisterTypeCode="01" TimeslotCode="24H" UOM_Code="KWH" ReadingValue="21700"
                         MeterMultiplier="1" PreviousReadDate="2024-01-04" Consumption="700" ReadTypeCode="A"/>
    </MeterID>
  </MPRNLevelInfo>
</ieXMLDocument>
"""
LOADED = "select count(*) from raw.read_registers join ops.files using (file_id) where state = 'loaded'"


def write_files(folder: Path, count: int) -> None:
    folder.mkdir()
    for number in range(count):
        (folder / f"300_{number:07}.xml").write_text(MESSAGE.format(number=number))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=int, nargs="?", default=20_000, help="how many files (default: %(default)s)")
    count = parser.parse_args().files
    with fresh_home() as home:
        write_files(home.scratch / "files", count)
        seconds = home.run("load", home.scratch / "files")
        if (loaded := home.count(LOADED)) != count:
            raise SystemExit(f"Only {loaded:,} of {count:,} reads were loaded.")
        report({"files": f"{count:,}", "load": f"{seconds:.1f} s", "files a second": f"{count / seconds:,.0f}"})


if __name__ == "__main__":
    main()
