"""Each scenario is a file's rows in raw. One validation judges them all."""

import shutil

import pytest
from psycopg.types.json import Jsonb

from shadowsettle.errors import ShadowsettleError
from shadowsettle.landing import gates
from shadowsettle.landing.suites import read_checks
from shadowsettle.warehouse.database.connection import connect

FROM = {"valid_from": "2024-01-01"}
AT = {"interval_start": "2024-01-01T00:00Z"}
GOOD = {
    "supplier_units": {"supplier_unit": "SU_1", "participant": "P", "jurisdiction": "ROI"},
    "recipients": {"recipient_id": "R", "participant": "P", "jurisdiction": "GB"},
    "meter_points": {"mprn": "1", "jurisdiction": "NI", "status": "active", "metering": "interval", **FROM},
    "meters": {"mprn": "1", "serial_number": "7", "metering": "interval", "registers": "50 51", **FROM},
    "rates": {"scheme": "ROI_DUOS", "tariff": "DG1", "charge": "energy", "rate": "0.1", "per": "kWh", **FROM},
    "charges": {"scheme": "ROI_DUOS", "charge": "x", "determinant": "home_made", "parameter": "1/3"},
    "time_bands": {
        **{"timeslot": "T", "months": "11-2", "weekdays": "7"},
        **{"from_time": "08:00", "to_time": "24:00", "clock": "UTC"},
    },
    "holiday_periods": {"holiday_period": "H", **FROM},
    "loss_factors": {"jurisdiction": "ROI", "loss_factor_code": "LV", "factor": "1.07", **FROM},
    "settlement_calendar": {"settlement_date": "2024-01-01", "run": "D+4", "published_on": "2024-01-08"},
    "sem_determinants": {"supplier_unit": "SU_1", "statement": "initial", "net_demand_mwh": 1, **AT},
    "sem_prices": {"component": "ENCEX", "jurisdiction": "ROI", "price": 1, **AT},
    "sem_statements": {"supplier_unit": "SU_1", "statement": "initial", "component": "ENCEX", "amount": 1, **AT},
    "sem_positions": {"supplier_unit": "SU_1", "position_mwh": 1, **AT},
    "sem_invoices": {
        **{"invoice_number": "9", "participant": "P", "statement": "initial", "component": "ENCEX", "amount": 1},
        **{"period_start": "2024-01-07", "period_end": "2024-01-13", "published_on": "2024-01-19"},
    },
    "tariff_groups": {"jurisdiction": "NI", "tariff": "T011", "tariff_group": "domestic"},
    "tuos_determinants": {"charge": "NTC", "quantity_code": "Q", "rate_code": "R"},
    "tuos_supplier_units": {"account_code": "A", "vmeter_name": "NQH", "supplier_unit": "SU_1"},
    "entered_invoices": {
        **{"scheme": "NI_PSO", "invoice_number": "9", "recipient_id": "R", "invoice_date": "2024-02-01"},
        **{"period_start": "2024-01-07", "period_end": "2024-01-13"},
    },
    "gb_demand": {"party_id": "P", "settlement_date": "2024-10-27", "settlement_code": "SF", "settlement_period": 50},
    "cfd_generation": {"settlement_date": "2024-01-01", "cfd_id": "G", "payment_amount": 1},
    "bank_rates": {"rate_date": "2024-01-01", "rate_percent": 1},
    "emr_files": {
        **{"flow": "D0362", "flow_version": "003", "sender": "S", "created_at": "2024-01-01", "test_flag": "OPER"},
        **{"trailer_line_number": 4, "stated_line_count": 2, "found_line_count": 2},
    },
    "emr_breaches": {"detail": "a breach"},
    "ni_invoices": {  # 1 + 2 + 4 + 8 - 16 + 32 - 64 = -33
        **{"invoice_number": "9", "sender": "S", "recipient_id": "R", "issued_at": "2024-02-01", "total_kwh": 500},
        **{"consumption_total": 1, "capacity_surcharge_total": 2, "reactive_total": 4, "standing_total": 8},
        **{"transmission_rebate_total": -16, "ad_hoc_total": 32, "cancelled_total": -64},
        **{"stated_record_count": 1, "footer_line_number": 3},
    },
    "ni_records": {"record_type": "CONS", "period_start": "2024-01-01", "period_end": "2024-01-31", "amount": -33},
    "message_trailers": {
        **{"stated_mprn_count": 1, "found_mprn_count": 1},
        **{"stated_channel_count": 2, "found_channel_count": 2},
    },
    "duos_invoices": {
        **{"invoice_number": "9", "sender": "S", "recipient_id": "R", "issued_at": "2024-02-01"},
        **{"control_total": "0.30", "control_total_line_number": 1, "stated_record_count": 2, "footer_line_number": 4},
    },
    "duos_records": {
        **{"invoice_number": "9", "item_number": "1", "mprn": "1", "invoice_type": "1S"},
        **{"period_start": "2024-01-01", "period_end": "2024-01-31", "net_amount": "0.10", "gross_amount": "0"},
    },
}
RECORDS = [{}, {"net_amount": "0.20"}]  # 0.10 + 0.20 is 0.30, though not in floats
DATED = ("recipients", "meter_points", "meters", "rates", "holiday_periods", "loss_factors")

# The expectation that fails, words of the reason, and each table's rows as changes to its good row.
FAULTY = [
    ("duos_control_total", "line 1: the control total is 0.31, but the net amounts add up to 0.30",
     {"duos_invoices": [{"control_total": "0.31"}], "duos_records": RECORDS}),
    ("duos_record_count", "line 4: the footer's record count is 2, but the file has 0",
     {"duos_invoices": [{"control_total": "0"}]}),
    ("duos_invoice_number", "line 3: the record is for invoice 8",
     {"duos_invoices": [{}], "duos_records": [{}, {"net_amount": "0.20", "invoice_number": "8"}]}),
    ("ni_control_total", "totals add up to -33, but the details without VAT add up to -33.01",
     {"ni_invoices": [{}], "ni_records": [{"amount": "-33.01"}]}),
    ("ni_control_total", "totals add up to 31", {"ni_invoices": [{"cancelled_total": None}], "ni_records": [{}]}),
    ("ni_record_count", "line 3: the footer's record count is 1, but the file has 2",
     {"ni_invoices": [{}], "ni_records": [{}, {"record_type": "VAT"}]}),
    ("emr_line_count", "line 4: the trailer's count means 3 lines", {"emr_files": [{"stated_line_count": 3}]}),
    ("emr_test_flag", 'test flag "TE01"', {"emr_files": [{"test_flag": "TE01"}]}),
    ("emr_groups", "line 2: a breach", {"emr_files": [{}], "emr_breaches": [{}]}),
    ("malformed_value", "50 is not 1 to 48", {"gb_demand": [{"settlement_date": "2024-10-26"}]}),
    ("malformed_value", "50 is not 1 to 46", {"gb_demand": [{"settlement_date": "2024-03-31"}]}),
    ("trailer_mprn_count", "MPRNCount is 3", {"message_trailers": [{"stated_mprn_count": 3}]}),
    ("trailer_channel_count", "ChannelCount is 3", {"message_trailers": [{"stated_channel_count": 3}]}),
    *[("backwards", "line 2: valid_to 2023-12-31", {table: [{**FROM, "valid_to": "2023-12-31"}]}) for table in DATED],
    ("backwards", "tier_to 5", {"rates": [{"tier_from": 5, "tier_to": 5}]}),
    *[("overlap", "line 3: its dates", {table: [{"valid_to": "2024-03-01"}, {"valid_from": "2024-03-01"}]})
      for table in DATED],
    ("overlap", "for 1 / 7", {"meters": [{}, {"serial_number": "007"}]}),
    ("overlap", "DG6 / energy", {"rates": [{"tariff": "DG6"}, {"tariff": "dg6", "charge": "Energy"}]}),
    ("overlap", "tier overlap line 2", {"rates": [{"tier_to": 100}, {"tier_from": 99}]}),
    ("overlap", "disagree", {"charges": [{}, {"parameter": "0.5"}]}),
    ("overlap", "disagree", {"supplier_units": [{}, {"participant": "Q"}]}),
    ("backwards", "published_on 2023-12-31", {"settlement_calendar": [{"published_on": "2023-12-31"}]}),
    ("backwards", "period_end 2024-01-06", {"sem_invoices": [{"period_end": "2024-01-06"}]}),
    ("backwards", "period_end 2024-01-06", {"entered_invoices": [{"period_end": "2024-01-06"}]}),
    ("overlap", "NI / T011 disagree", {"tariff_groups": [{}, {"subject_to_ccl": True}]}),
    ("overlap", "ntc disagree", {"tuos_determinants": [{}, {"charge": "ntc", "timeslot": "00D"}]}),
    ("overlap", "A / NQH disagree", {"tuos_supplier_units": [{}, {"supplier_unit": "SU_2"}]}),
    ("overlap", "NI_PSO / 9 disagree", {"entered_invoices": [{}, {"invoiced_net": 2}]}),
    ("overlap", "ROI / LV / 24H", {"loss_factors": [{}, {"timeslot": "24H"}]}),
    ("overlap", "the D+4 rows", {"settlement_calendar": [{}, {"published_on": "2024-01-09"}]}),
    ("overlap", "both named x", {"settlement_calendar": [{"statement": "x"}, {"run": "M+4", "statement": "x"}]}),
    *[("overlap", "disagree", {table: [{}, {column: 2}]}) for table, column in [
        ("sem_determinants", "net_demand_mwh"), ("sem_prices", "price"), ("sem_statements", "amount"),
        ("sem_positions", "position_mwh"), ("sem_invoices", "amount"), ("gb_demand", "cm_mwh"),
        ("cfd_generation", "payment_amount"), ("bank_rates", "rate_percent"),
    ]],
    *[("unknown_code", f'{column} "{value or ""}"', {table: [{column: value}]}) for table, column, value in [
        ("supplier_units", "jurisdiction", "GB"), ("meter_points", "jurisdiction", None),
        ("recipients", "jurisdiction", "FR"), ("meter_points", "status", "activ"), ("meter_points", "metering", "x"),
        ("meters", "metering", None), ("rates", "scheme", "DUOS"), ("charges", "scheme", "DUOS"),
        ("rates", "per", "week"), ("time_bands", "clock", "GMT"), ("time_bands", "holiday", "yes"),
        ("loss_factors", "jurisdiction", "GB"), ("sem_prices", "jurisdiction", "GB"),
        ("settlement_calendar", "run", "D+5"), ("tariff_groups", "jurisdiction", "GB"),
        ("entered_invoices", "scheme", "ROI_DUOS"),
    ]],
    *[("missing_value", f"{column} is blank", {table: [{column: None}]}) for table, column in [
        ("supplier_units", "participant"), ("recipients", "participant"), ("rates", "rate"),
        ("charges", "determinant"), ("time_bands", "to_time"), ("loss_factors", "factor"),
        ("settlement_calendar", "published_on"), ("sem_invoices", "published_on"), ("sem_invoices", "period_end"),
        ("tariff_groups", "tariff_group"), ("tuos_supplier_units", "supplier_unit"),
        ("entered_invoices", "recipient_id"), ("entered_invoices", "invoice_date"),
        ("entered_invoices", "period_start"), ("entered_invoices", "period_end"),
    ]],
    *[("malformed_value", value, {table: [{column: value}]}) for table, column, value in [
        ("time_bands", "months", "1-13"), ("time_bands", "weekdays", "Mon"), ("charges", "parameter", "1/0.0"),
        ("charges", "parameter", "a third"), ("meters", "registers", "50;51"), ("meter_points", "mic_kva", "-5"),
        ("loss_factors", "factor", "0"),
    ]],
]  # fmt: skip
SOUND = [
    {table: [{}] for table in GOOD if table != "emr_breaches"} | {"duos_records": RECORDS},
    {"emr_files": [{"test_flag": None}]},
    {"meter_points": [{"valid_to": "2024-02-29"}, {"valid_from": "2024-03-01"}]},
    {"rates": [{"tier_to": 100}, {"tier_from": 100}, {"tariff": "DG6"}]},
    {"rates": [{}, {"rate": None, "per": None, "withdrawn": True}]},
    {"time_bands": [{"months": None, "weekdays": None}]},
    {"settlement_calendar": [{}, {}, {"run": "ADHOC"}, {"run": "ADHOC", "published_on": "2024-06-01"}]},
    {"sem_prices": [{}, {"price": "1.00"}, {"interval_start": "2024-01-01T00:30Z", "price": 2}]},
    {"sem_invoices": [{}, {"component": "CCEX", "amount": 2}]},
    {"entered_invoices": [{}, {}, {"scheme": "NI_SSS", "invoiced_net": 2}]},
    {
        "ni_invoices": [{"stated_record_count": 3}],
        "ni_records": [{}, {"record_type": "VAT", "amount": 5}, {"record_type": "CANVAT", "amount": -2}],
    },
]


def add_file(connection, tables):
    [(file_id,)] = connection.execute(
        """
        insert into ops.files (file_name, sha256, size_bytes, received_by, raw_tables, read_at)
        values ('given.csv', gen_random_uuid(), 1, 'test', %s, now()) returning file_id
        """,
        [list(tables)],
    )
    for table, changes in tables.items():
        rows = [
            GOOD[table] | change | {"file_id": file_id, "line_number": line} for line, change in enumerate(changes, 2)
        ]
        connection.execute(
            f"insert into raw.{table} select * from jsonb_populate_recordset(null::raw.{table}, %s)", [Jsonb(rows)]
        )
    return file_id


@pytest.fixture(scope="module")
def judged(module_settings):
    many = [{"mprn": str(number), "status": "?"} for number in range(250)]
    one_key = [{"valid_to": "2024-01-31"}, {"mprn": "2"}, {"valid_from": "2024-02-01", "status": "?"}]
    with connect(module_settings) as connection:
        ids = {
            "faulty": [add_file(connection, tables) for *_, tables in FAULTY],
            "sound": [add_file(connection, tables) for tables in SOUND],
            "many": add_file(connection, {"meter_points": many}),
            "one_key": add_file(connection, {"meter_points": one_key}),
        }
        gates.decide_read_files(module_settings, connection)
        yield ids, lambda query, file_id: connection.execute(query, [file_id]).fetchall()


FILE = "select state, reason, counts_from = received_at from ops.files where file_id = %s"
FAILED = "select gate, expectation from ops.gate_results where file_id = %s and not is_passed"
SET_ASIDE = "select line_number, row_key from ops.reference_faults where file_id = %s order by 1"


@pytest.mark.parametrize("position", range(len(FAULTY)), ids=[f"{name}-{[*rows][-1]}" for name, _, rows in FAULTY])
def test_expectation_can_fail(judged, position):
    ids, ask = judged
    name, words, _ = FAULTY[position]
    file_id = ids["faulty"][position]
    [(gate, failed)] = ask(FAILED, file_id)
    [(state, reason, counts)] = ask(FILE, file_id)
    assert failed == name
    assert reason.startswith("given.csv, line ")
    assert words in reason
    outcome = (state, counts, bool(ask(SET_ASIDE, file_id)))
    assert outcome == {"control_totals": ("held", None, False), "static_data": ("loaded", True, True)}[gate]


def test_every_expectation_has_a_failing_scenario(module_settings):
    covered = {(name, table) for name, _, tables in FAULTY for table in tables}
    checks = [check for check in read_checks(module_settings.expectations_dir) if check.gate != "rate_typos"]
    assert {(check.name, check.table) for check in checks} <= covered  # test_rate_typos.py has those others


def test_sound_files_pass(judged):
    ids, ask = judged
    assert [ask(FILE, file_id) for file_id in ids["sound"]] == [[("loaded", None, True)]] * len(SOUND)


def test_every_row_of_a_faulty_key_is_set_aside_and_no_other(judged):
    ids, ask = judged
    assert ask(SET_ASIDE, ids["one_key"]) == [(2, "1"), (4, "1")]


def test_faults_beyond_two_hundred_are_all_set_aside(judged):
    ids, ask = judged
    assert len(ask(SET_ASIDE, ids["many"])) == 250
    assert "and 247 more" in ask(FILE, ids["many"])[0][1]


def test_a_broken_suite_leaves_files_pending_until_it_is_corrected(settings, tmp_path):
    settings.expectations_dir = shutil.copytree(settings.expectations_dir, tmp_path / "suites")
    suite = """
on_failure: hold_file
expectations:
  - name: full_mprn
    description: An MPRN has eleven digits.
    tables: [meters]
    unexpected_rows_query: select *, 'short :mprn, 100%' as detail from {batch} where COLUMN !~ '^[0-9]{11}$'
"""
    with connect(settings) as connection:
        file_id = add_file(connection, {"meters": [{}]})
        (settings.expectations_dir / "ours.yml").write_text(suite.replace("COLUMN", "mpnr"))
        with pytest.raises(ShadowsettleError, match=r"full_mprn in the suite ours could not run.*mpnr"):
            gates.decide_read_files(settings, connection)
        (settings.expectations_dir / "ours.yml").write_text(suite.replace("COLUMN", "mprn"))
        assert gates.decide_read_files(settings, connection) == [file_id]
        assert connection.execute(FILE, [file_id]).fetchone()[1].startswith("given.csv, line 2: short :mprn, 100%.")
