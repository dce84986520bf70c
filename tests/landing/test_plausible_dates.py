"""The built-in gate, run beside a user's own suites. Every file is received at noon on 10 January 2025."""

import pytest

from readers.format_samples import SAMPLES
from shadowsettle.landing import _plausible_dates, steps
from shadowsettle.warehouse.database.connection import connect

OWN_SUITE = """
on_failure: hold_file
expectations:
  - name: own
    description: No rate is negative.
    tables: [rates]
    unexpected_rows_query: select file_id, line_number, null as detail from {batch} where rate < 0
"""
ENTERED = "scheme,invoice_number,recipient_id,invoice_date,period_start,period_end\nNI_PSO,1,N9,{},{},{}\n"
SEM = (
    "invoice_number,participant,statement,component,period_start,period_end,published_on,amount\n"
    "1,P,initial,CIMB,{1},{2},{0},1\n"
)
HALF_HOUR = "supplier_unit,statement,component,interval_start,{}\nSU_1,initial,CIMB,2027-06-01T00:00Z,1\n"


def sample(name, old, new):
    text = SAMPLES[name].content.decode()
    assert old in text
    return text.replace(old, new)


STAMP, DAY, FAR = "future_stamp", "future_day", "far_from_bill"
HELD = [
    (STAMP, "duos_invoices", "stamped 2025-01-11", sample("roi_duos", "20230705090000", "20250111120001")),
    (STAMP, "ni_invoices", "stamped 2032-07-05", sample("ni_uos", "20230705", "20320705")),
    (STAMP, "tuos_rows", "stamped 2025-01-12", sample("roi_tuos", "20-Nov-2023", "12-Jan-2025")),
    (STAMP, "emr_files", "stamped 2025-11-04", sample("catalogue_flow", "20241104070000", "20251104070000")),
    (STAMP, "message_headers", "stamped 2032-09-02", sample("read_messages", "2023-09-02", "2032-09-02")),
    (STAMP, "message_headers", "stamped 2025-06-14", sample("hdf", "2023", "2025")),
    (STAMP, "aggregates", "stamped 2032-11-02", sample("ni_aggregates", "2023-11-02", "2032-11-02")),
    (STAMP, "imbalance_prices", "stamped 2032-09-01", sample("imbalance_prices", "2023-09-01", "2032-09-01")),
    (DAY, "interval_channels", "is 2032-06-14", sample("interval_messages", "2023-06-14", "2032-06-14")),
    (DAY, "read_messages", "is 2032-08-14", sample("read_messages", "2023-08-14", "2032-08-14")),
    (DAY, "usage_factors", "is 2032-06-15", sample("read_messages", "2023-06-15", "2032-06-15")),
    (DAY, "portfolio_messages", "is 2032-08-14", sample("portfolio_messages", "2023-08-14", "2032-08-14")),
    (DAY, "aggregates", "is 2032-06-14", sample("aggregate_messages", "2023-06-14", "2032-06-14")),
    (DAY, "imbalance_prices", "is 2032-06-14", sample("imbalance_prices", "2023-06-14", "2032-06-14")),
    (DAY, "sem_statements", "is 2027-06-01", HALF_HOUR.format("amount")),
    (DAY, "sem_determinants", "is 2027-06-01", HALF_HOUR.format("net_demand_mwh")),
    (DAY, "sem_invoices", "is 2052-01-09", SEM.format("2052-01-09", "2052-01-01", "2052-01-02")),
    (DAY, "entered_invoices", "is 2052-01-09", ENTERED.format("2052-01-09", "2052-01-01", "2052-01-02")),
    (
        DAY,
        "gb_demand",
        "is 2042-01-01",
        "party_id,settlement_date,settlement_code,settlement_period\nP,2042-01-01,SF,1",
    ),
    (DAY, "cfd_generation", "is 2042-01-01", "settlement_date,cfd_id,payment_amount\n2042-01-01,G,1"),
    (FAR, "duos_records", "period_end is 2032-06-30", sample("roi_duos", "20230630", "20320630")),
    (FAR, "ni_records", "period_start is 2013-06-01", sample("ni_uos", "20230601", "20130601")),
    (FAR, "tuos_rows", "period_end is 2032-10-31", sample("roi_tuos", "31-Oct-2023", "31-Oct-2032")),
    (FAR, "emr_records", "settlement_date is 2003-06-14", sample("catalogue_flow", "20230614", "20030614")),
    (FAR, "entered_invoices", "is 2027-01-10", ENTERED.format("2025-01-09", "2025-01-01", "2027-01-10")),
    (FAR, "sem_invoices", "is 2015-01-08", SEM.format("2025-01-09", "2015-01-08", "2015-01-09")),
]
LOADED = [
    *(SAMPLES[name].content.decode() for name in SAMPLES if name != "load_profiles"),
    sample("roi_duos", "20230705090000", "20250111120000").replace(",77,", ",78,"),
    ENTERED.format("2025-01-09", "2015-01-09", "2027-01-09"),
]


@pytest.fixture(scope="module")
def verdicts(module_settings, tmp_path_factory):
    folder, suites = tmp_path_factory.mktemp("files"), tmp_path_factory.mktemp("suites")
    (suites / "own.yml").write_text(OWN_SUITE)
    settings = module_settings.model_copy(update={"expectations_dir": suites})
    texts = {f"{number}.dat": text for number, text in enumerate([*(text for *_, text in HELD), *LOADED])}
    for name, text in texts.items():
        (folder / name).write_text(text)
    file_ids = steps.receive(settings, [folder])
    with connect(settings) as connection:
        connection.execute("update ops.files set received_at = '2025-01-10T12:00Z'")
        steps.load(settings, file_ids)
        steps.gate(settings)
        files = connection.execute("select file_name, state, reason from ops.files")
        return {texts[name]: (state, reason) for name, state, reason in files}


@pytest.mark.parametrize(("words", "text"), [each[2:] for each in HELD], ids=["-".join(each[:2]) for each in HELD])
def test_file_is_held_and_the_date_and_limit_are_named(verdicts, words, text):
    state, reason = verdicts[text]
    assert state == "held"
    assert ".dat, line " in reason
    assert words in reason
    assert "the limit is" in reason


def test_each_check_is_shown_to_fail():
    assert {(check.name, check.table) for check in _plausible_dates.checks()} == {each[:2] for each in HELD}


def test_files_within_the_limits_load(verdicts):
    assert [verdicts[text] for text in LOADED] == [("loaded", None)] * len(LOADED)
