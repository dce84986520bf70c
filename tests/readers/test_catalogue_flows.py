import json
import re
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest

from shadowsettle.bundled import folder
from shadowsettle.layouts import LayoutError, load_layouts
from shadowsettle.readers.errors import ReadError

INVOICE = "55I|P1|007|20241104|20241111|70.00"
LEVY = "56I|INTERIM|20241023|II|7.00000|12.000|2.000|70.00|70.00"
PERIOD = "57I|1|12.000|2.000"
RESERVE = "58I|2024Q4|9|1|1|9|0|0|20240802|20240831"
RESERVE_DAY = "59I|20240802|R1|1|9|0|0"
QUARTER = "60I|2024Q4|1|2|3|4|5|6|7|8|9|10|11|12|13"
DAY = "61I|20241024|R1|1|2|3|4|5|6|7|8|9|10"
REFUND = "COCAA|2023|9|1|9|0|0|20240802|20240831|1"
CM_INVOICE = INVOICE.replace("55I", "71I")


def flow(*records, name="D0362003"):
    header = f"ZHV|41|{name}|Z|EMRS|X|SUPP|20241104070000||||OPER"
    return "".join(f"{line}|\n" for line in (header, *records, f"ZPT|41|{len(records)}||1|20241104070005"))


def fields(record):
    return json.loads(record["fields"], parse_float=Decimal)


def test_records_land_typed_under_their_parents(read):
    found = read(flow(INVOICE, LEVY, PERIOD))
    assert (found.kind, found.count, found.notes, found.emr_breaches) == ("d0362", 3, [], [])
    assert [tuple(record.values())[:3] for record in found.emr_records] == [
        (2, None, "55I"), (3, None, "56I"), (4, 3, "57I"),
    ]  # fmt: skip
    assert fields(found.emr_records[0]) == {
        **{"party_id": "P1", "invoice_number": "007", "invoice_total": 70},
        **{"invoice_date": "2024-11-04", "payment_date": "2024-11-11"},
    }
    assert found.emr_files == [
        {
            **{"line_number": 1, "flow": "D0362", "flow_version": "003", "file_reference": "41", "sender": "EMRS"},
            **{"recipient": "SUPP", "created_at": datetime(2024, 11, 4, 7, tzinfo=UTC), "test_flag": "OPER"},
            **{"trailer_line_number": 5, "stated_line_count": 3, "found_line_count": 3},
            **{"checksum": None, "flow_count": "1"},
        }
    ]


@pytest.mark.parametrize("name", ["d0362", "d0364"])
def test_every_field_has_its_staging_column_and_type(name):
    staged = {}
    for path in (folder("dbt_project") / "models/staging/emr").glob("stg_emr__*.sql"):
        columns, _, condition = path.read_text().partition("where group_code")
        for code in re.findall(r"'(\w+)'", condition):
            staged[code] = dict(re.findall(r"fields ->> '(\w+)'\)?(?:::(\w+))?", columns))
    casts = {"text": "", "number": "numeric", "integer": "integer", "date": "date"}
    for code, group in load_layouts()[name].groups.items():
        assert {name: casts[field.type] for name, field in group.fields.items()} == staged[code]


@pytest.mark.parametrize(
    ("sent", "stored"),
    [("12345678901234567.891", "12345678901234567.891"), ("+007.50", "7.50"), ("-.5", "-0.5"), (" 3. ", "3")],
)
def test_numbers_are_exact(read, sent, stored):
    assert str(fields(read(flow(INVOICE.replace("70.00", sent))).emr_records[0])["invoice_total"]) == stored


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_text_is_kept_in_any_encoding_and_without_trailing_separators(read, encoding):
    text = flow(INVOICE, '65I|9|20240911|"£9 \\ late|M|1|9|0|0|20240802|20240831|1').replace("|\n", "\r\n")
    assert fields(read(f"{text}\r\n".encode(encoding)).emr_records[1])["details"] == '"£9 \\ late'


@pytest.mark.parametrize(
    ("header", "trailer"),
    [("ZHD", "ZPT|3|x"), ("ZHD", "ZPT|3||"), ("ZHV", "ZPT|3|9"), ("ZHV", "ZPT|41|1"), ("ZHD", "ZPT|41|1||7|")],
)
def test_only_the_pool_trailer_counts_itself_and_the_header(read, header, trailer):
    [sent] = read(f"{header}|41|D0364004|Z|EMRS|X|SUPP|20241104070000\n{CM_INVOICE}\n{trailer}").emr_files
    assert (sent["stated_line_count"], sent["found_line_count"], sent["test_flag"]) == (1, 1, None)


@pytest.mark.parametrize("ending", ["||||TE01", "|TE01", "|||||TE01"])
def test_a_test_flag_is_found_even_out_of_place(read, ending):
    assert read(flow(INVOICE).replace("||||OPER", ending)).emr_files[0]["test_flag"] == "TE01"


def test_groups_come_in_any_order_and_nest_four_deep(read):
    generator = ("63I|G|1|0", "64I|1|1|2|1|1")
    found = read(flow(QUARTER + "|14|15", DAY, *generator, "62I|1|1|2|3|4|5|6|7", DAY, *generator, INVOICE))
    assert [record["parent_line_number"] for record in found.emr_records] == [None, 2, 3, 4, 3, 2, 7, 8, None]


def test_an_optional_field_is_left_out_when_blank(read):
    found = read(flow(INVOICE, LEVY.removesuffix("70.00"), QUARTER.removesuffix("13") + "|14|15"))
    assert "net_payment" not in fields(found.emr_records[1])
    assert list(fields(found.emr_records[2]).values())[-3:] == [12, 14, 15]


@pytest.mark.parametrize(
    ("old", "current", "records", "name"),
    [
        ("D0362001", "D0362003", [INVOICE, QUARTER], "interest_contribution"),
        ("D0362002", "D0362009", [INVOICE, QUARTER + "|14|15", DAY, "63I|G|1"], "compensatory_interest"),
        ("D0364003", "D0364004", [CM_INVOICE, "49L|1|2|3|4"], "total_invoiced"),
    ],
)
def test_only_older_versions_may_lack_the_later_fields(read, old, current, records, name):
    assert name not in fields(read(flow(*records, name=old)).emr_records[-1])
    with pytest.raises(ReadError, match=f'"{name}": is blank'):
        read(flow(*records, name=current))


@pytest.mark.parametrize("version", ["001", "999"])
def test_any_version_may_have_every_field(read, version):
    found = read(flow(CM_INVOICE, "49L|1|2|3|4|5", name=f"D0364{version}"))
    assert (found.kind, fields(found.emr_records[1])["total_invoiced"]) == ("d0364", 5)


def test_the_code_as_sent_is_data(read, override):
    layouts = override("d0362", "code: COCAA", "code: 99Z")
    found = read(flow(INVOICE, REFUND.replace("COCAA", "99Z"), REFUND), layouts)
    assert [record["group_code"] for record in found.emr_records] == ["55I", "COCAA", "unknown"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [("code: COCAA", "code: 55I", "same code"), ("parent: 56I", "parent: 66I", "above 57I must have 66I")],
)
def test_a_faulty_layout_is_refused(override, old, new, message):
    with pytest.raises(LayoutError, match=message):
        override("d0362", old, new)


def test_an_unknown_group_is_kept_and_does_not_end_its_neighbours_parent(read):
    found = read(flow(INVOICE, LEVY, CM_INVOICE, PERIOD))
    assert found.emr_breaches == [{"line_number": 4, "detail": 'group "71I" is not in the layout of D0362'}]
    assert fields(found.emr_records[2]) == {"text": f"{CM_INVOICE}|"}
    assert found.emr_records[3]["parent_line_number"] == 3


@pytest.mark.parametrize(
    ("name", "records", "line", "words"),
    [
        ("D0362003", [INVOICE, INVOICE], 3, "55I (invoice header) has come 2 times"),
        ("D0362003", [INVOICE, "ZHV|42"], 3, "is a second file header"),
        ("D0362003", [INVOICE, *[RESERVE, RESERVE_DAY] * 2], 5, "58I (reserve) has come 2 times"),
        ("D0362003", [RESERVE, INVOICE], 2, "58I (reserve) has no 59I"),
        ("D0362003", [INVOICE, "66I|1|20240101|9|20240101|20240102|1"], 3, "has no 67I"),
        ("D0364004", [CM_INVOICE, "84I|1|20240101|9|20240101|20240102|1"], 3, "has no 85I"),
        ("D0364004", [CM_INVOICE] * 2, 3, "71I (invoice header) has come 2 times"),
        ("D0364004", [CM_INVOICE, *["75J|2023|1|2|3|4"] * 2], 4, "75J (levy refund) has come 2 times"),
        ("D0364004", [CM_INVOICE, *["49L|1|2|3|4|5"] * 2], 4, "49L (scale-back) has come 2 times"),
    ],
)
def test_breaches_are_recorded(read, name, records, line, words):
    [breach] = read(flow(*records, name=name)).emr_breaches
    assert breach["line_number"] == line
    assert words in breach["detail"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (flow(INVOICE).partition("ZPT")[0], "line 2: the file ends without a trailer"),
        (flow(INVOICE).partition("\n")[2], "begins with group 55I, not with a header"),
        (flow(INVOICE) * 2, 'line 4: group "ZHV" comes after the trailer on line 3'),
        (flow(LEVY), "has no 55I (invoice header)"),
        (flow(INVOICE, PERIOD), "line 3: group 57I (levy period) is not under a 56I (levy)"),
        (flow(LEVY, INVOICE, PERIOD), "line 4: group 57I (levy period) is not under"),
        (flow(INVOICE, DAY), "line 3: group 61I (contribution day) is not under a 60I"),
        (flow(INVOICE + "|1"), "line 2: group 55I (invoice header) has 6 fields, but ends with field 5, invoice_total"),
        (flow(INVOICE, LEVY, "57I|1||2"), 'line 4: group 57I (levy period), "supplier_mwh": is blank'),
        (flow(INVOICE, LEVY, "57I|1"), '"supplier_mwh": is blank'),
        (flow(INVOICE, LEVY, "57I|1.5|1|2"), '"settlement_period": "1.5" is not a whole number'),
        (flow(INVOICE, QUARTER + "|14", name="D0362001"), '"interest_adjustment": is blank'),
        *[(flow(INVOICE.replace("70.00", bad)), f'"invoice_total": "{bad}" is not a number')
          for bad in ("NaN", "1E+5", "1,000", "-", ".")],
        (flow(INVOICE.replace("20241111", "20240230")), '"payment_date": "20240230" is not a day'),
        (flow(INVOICE.replace("20241111", "11/11/24")), '"payment_date": "11/11/24" is not a date'),
        (flow(INVOICE, name="D0010002"), "line 1: flow D0010 cannot be read, only D0362, D0364"),
        (flow(INVOICE, name=""), 'line 1: group ZHV (file header), "flow": is blank'),
        (flow(INVOICE).replace("EMRS", ""), '"sender": is blank'),
        (flow(INVOICE).replace("20241104070000", "202411047"), '"created_at": "202411047" is not a time'),
        (flow(INVOICE).replace("ZPT|41|1", "ZPT|41|x"), 'line 3: group ZPT (file trailer), "line_count": "x"'),
    ],
    ids=lambda value: "file" if "|" in value else value,
)  # fmt: skip
def test_faults_reject_the_file(read, text, message):
    with pytest.raises(ReadError, match=re.escape(message)):
        read(text)


def test_a_parent_is_kept_across_batches(read):
    found = read(flow(INVOICE, LEVY, *[PERIOD] * 20_001))
    assert [record["parent_line_number"] for record in found.emr_records[2:]] == [3] * 20_001


def test_own_demand_may_lack_any_figure(read):
    found = read("party_id,settlement_date,settlement_code,settlement_period,cm_mwh\nP1,2024-11-04,sf,33,1.5\n")
    assert list(found.gb_demand[0].values()) == [2, "P1", date(2024, 11, 4), "SF", 33, None, None, Decimal("1.5"), None]


def test_bank_rate_is_a_table_of_only_dates_and_rates(read):
    [row] = read("date,rate\n2024-08-01,5\n").bank_rates
    assert (row["rate_date"], row["rate_percent"]) == (date(2024, 8, 1), 5)
    with pytest.raises(ReadError, match="is of no known kind"):
        read("date,currency,rate\n2024-08-01,EUR,1.18\n")


def test_published_files_are_read_as_they_come(read, shared):
    for name, kind in [("bank_rate.csv", "bank_rates"), ("lccc_cfd_generation_2024-10.csv", "cfd_generation")]:
        content = (shared / "real" / name).read_bytes()
        found = read(content)
        assert (found.kind, found.count, found.notes) == (kind, len(content.splitlines()) - 1, [])


def test_a_published_payment_is_found_among_the_other_columns(read):
    found = read('Settlement_Date,CfD_ID,Technology,CFD_Payments_GBP\n2024-10-27 00:00:00.0000000,"A-1",Wind,-1.5000\n')
    assert list(found.cfd_generation[0].values()) == [2, date(2024, 10, 27), "A-1", Decimal("-1.5"), None]
