"""Records a release: `CHECKOUT/.venv/bin/python tests/released/make_fixtures.py CHECKOUT VERSION`.

The release's own code makes everything, from its demo and its tests' samples. tests/released/VERSION/ then holds:

    home.tar.xz     a home's files, with its whole database as database.sql in place of the server's folder
    backup.zip      that home's backup
    copies.tar.xz   what `shadowsettle copy` gives of the layouts, the dbt project and the gates
    offered.txt     the names that programs can rely on
"""

import os
import runpy
import shutil
import subprocess
import sys
import tarfile
import tempfile
from datetime import date
from decimal import Decimal
from pathlib import Path

import offered

import shadowsettle
from shadowsettle import decisions
from shadowsettle.backup import dump
from shadowsettle.demo import portfolio
from shadowsettle.demo.files import write_files
from shadowsettle.disputes import record
from shadowsettle.layouts import load_layouts
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database import embedded
from shadowsettle.warehouse.database.connection import connect, database_url

ACTOR = "analyst"
# The kinds of file that neither the demo nor the readers' samples have.
TABLES = {
    "bank_rates.csv": "rate_date,rate_percent\n2023-08-03,5.25\n",
    "cfd_generation.csv": "settlement_date,cfd_id,payment_amount\n2023-06-14,CFD1,1000.50\n",
    "gb_demand.csv": "party_id,settlement_date,settlement_code,settlement_period,chargeable_mwh,excluded_mwh,cm_mwh\n"
    "P1,2023-06-14,II,1,12,2,12\n",
    "holiday_periods.csv": "holiday_period,valid_from,valid_to\nCHRISTMAS,2023-12-24,2023-12-26\n",
    "time_bands.csv": "timeslot,months,weekdays,from_time,to_time,clock,holiday\nEVE,,,17:00,19:00,local,\n",
    "daily_download.csv": "MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time\n"
    "10000000011,007,120.5,24 Hr Active Import Register (kWh),02-06-2023 00:00\n",
    "notes.txt": "Nothing that a reader knows.\n",
}


def command(*words, status=0):
    done = subprocess.run([Path(sys.executable).with_name("shadowsettle"), *map(str, words)])
    assert done.returncode == status, words


def write_inputs(folder, checkout):
    portfolio.HOMES = 3
    portfolio.BUSINESSES = tuple(each for each in portfolio.BUSINESSES if each[0] in portfolio.TUOS_TRADES)
    write_files(folder, seed=7)
    samples = runpy.run_path(checkout / "tests/readers/format_samples.py")
    for name in ("imbalance_prices", "ni_aggregates", "read_messages", "interval_messages"):
        (folder / f"sample_{name}.dat").write_bytes(samples["SAMPLES"][name].content)
    (folder / "sample_rates.xlsx").write_bytes(samples["workbook"](samples["SAMPLES"]["reference_table"]))
    sheet = samples["SAMPLES"]["roi_duos"]
    (folder / "wrong_count.csv").write_bytes(sheet._replace(tail=["3,4"]).content)
    (folder / "wrong_count_released.csv").write_bytes(sheet._replace(tail=["3,5"]).content)
    for name, text in TABLES.items():
        (folder / name).write_text(text)
    shutil.copy(folder / "recipients.csv", folder / "recipients_again.csv")


def decide(settings, connection):
    def first(query):
        return connection.execute(f"{query} order by 1 limit 1").fetchone()

    command("release", *first("select file_id from ops.files where file_name = 'wrong_count_released.csv'"))
    command("retry", *first("select file_id from ops.files where file_name = 'notes.txt'"), status=1)
    decisions.ignore_exceptions(settings, ACTOR, *first("select mprn from marts.message_exceptions"), note="Not ours.")
    (mprn,) = first("select mprn from marts.usage_factors where timeslot = '24H'")
    decisions.override_usage_factor(settings, ACTOR, mprn, "24H", Decimal(4321), date(2023, 10, 1), note="Extended.")
    half_hour = first("select supplier_unit, statement, settlement_date, period from marts.net_demand")
    decisions.review_volume(settings, ACTOR, *half_hour, "interval", note="Looks high.")
    decisions.choose_statement(settings, ACTOR, "T-2310", "indicative", note="As the invoice says.")
    decisions.request_net_demand(settings, ACTOR, date(2023, 10, 10))
    command("month", "2023-10", "--note", "Closed.")
    line = first("select line_id from marts.invoice_variances where scheme = 'ROI_DUOS' and abs(variance) > 1")
    dispute_id = record.raise_dispute(settings, ACTOR, line_ids=line, note="Féach: a tab\t, a \\ and\na new line.")
    record.record_event(settings, ACTOR, dispute_id, "sent", "By email.")
    record.record_event(settings, ACTOR, dispute_id, "note", "No answer yet.")


def require_every_kind(connection):
    files = connection.execute("select kind, state from ops.files").fetchall()
    assert {state for _, state in files} == {"loaded", "held", "rejected", "duplicate"}
    # A message's kind is its type, not its layout's name.
    missing = {name for name in load_layouts() if not name.endswith("_messages")}
    missing -= {kind for kind, state in files if state == "loaded"}
    assert not missing, f"No file was loaded as {missing}."
    for (table,) in connection.execute("select tablename from pg_tables where schemaname = 'raw'"):
        if not connection.execute(f"select from raw.{table} limit 1").rowcount:
            print(f"No file has rows in raw.{table}.")


def pack(path, folder, names):
    def without_owner(member):
        return member.replace(uid=0, gid=0, uname="", gname="", mtime=0, deep=False)

    with tarfile.open(path, "w:xz") as packed:
        for name in names:
            packed.add(folder / name, name, filter=without_owner)


def make(checkout, target, work):
    home = work / "home"
    for name in [name for name in os.environ if name.startswith("SHADOWSETTLE_")]:
        del os.environ[name]
    os.environ.update(SHADOWSETTLE_HOME=str(home), AIRFLOW_HOME=str(work / "airflow"), LOGNAME=ACTOR)
    (Settings().create_home() / "shadowsettle.toml").write_text("dispute_days = 30\n")
    settings = Settings()
    write_inputs(work / "sent", checkout)
    try:
        command("run", work / "sent", status=1)
        with connect(settings) as connection:
            decide(settings, connection)
            require_every_kind(connection)
            # The log says where each file came from, which is a folder of whoever runs this.
            connection.execute("update ops.process_log set message = replace(message, %s, '')", [f"{work}/"])
            (target / "offered.txt").write_text("".join(f"{line}\n" for line in offered.everything(connection)))
            program = dump._pg_dump(settings, connection.info.server_version // 10_000)
        command("backup", target / "backup.zip")
        options = ("--no-owner", "--no-privileges", f"--file={home}/database.sql", database_url(settings))
        subprocess.run([program, *options], check=True)
    finally:
        embedded.stop(settings)
    pack(target / "home.tar.xz", home, ("shadowsettle.toml", "archive", "errors", "database.sql"))
    parts = ("layouts", "dbt_project", "expectations")
    for part in parts:
        command("copy", part, "--to", work / part)
    pack(target / "copies.tar.xz", work, parts)


if __name__ == "__main__":
    checkout, target = Path(sys.argv[1]).resolve(), Path(__file__).resolve().parent / sys.argv[2]
    assert Path(shadowsettle.__path__[0]).is_relative_to(checkout), "Run this with the release's own Python."
    target.mkdir()  # A release's fixtures are never made again.
    with tempfile.TemporaryDirectory() as work:
        make(checkout, target, Path(work).resolve())
