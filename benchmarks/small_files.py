"""Times `shadowsettle load` on a folder of files that hold one read each."""

import argparse
from datetime import date
from pathlib import Path

import messages
from harness import fresh_home, report

PREVIOUS_READ, READ_ON, SENT = date(2024, 1, 4), date(2024, 3, 4), date(2024, 3, 5)
LOADED = "select count(*) from raw.read_registers join ops.files using (file_id) where state = 'loaded'"


def write_files(folder: Path, count: int) -> None:
    folder.mkdir()
    for number in range(count):
        read = messages.read(10_000_000_000 + number, number, PREVIOUS_READ, READ_ON, 700)
        (folder / f"300_{number:07}.xml").write_text(messages.document(300, SENT, number, read))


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
