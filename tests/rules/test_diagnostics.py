"""The diagnostic marts and the alerts. A scenario that needs a bill or an alert to itself has its own participant."""

import re
from datetime import date, datetime

import pytest

from rules.harness import expect, given
from rules.scenario import DUBLIN, MON, TUE, WED
from shadowsettle.alerts.outbox import unsent
from shadowsettle.warehouse.database.connection import connect


def send(s, kind, reference, first=None, last=TUE, *, stamp="2023-11-15T06:00:00", recipient="S90", version="13.00.00"):
    """A read of 60 kWh from the day after `first`, or without `first` a withdrawal."""
    schema = f'VersionNumber="{version}"' if version else ""
    meter = (
        f'<MeterID SerialNumber="{s.serial}"><RegisterLevelInfo RegisterTypeCode="01" TimeslotCode="24H" '
        f'UOM_Code="KWH" ReadingValue="160" PreviousReadDate="{first}" Consumption="60"/></MeterID>'
    )
    lines = [
        "<ieXMLDocument>",
        f'<MessageHeader MessageTypeCode="{kind}" {schema} MarketTimestamp="{stamp}" RecipientID="{recipient}"/>',
        f'<MPRNLevelInfo MPRN="{s.mprn}" NetworksReferenceNumber="{reference}" ReadDate="{last}">',
        meter if first else "",
        "</MPRNLevelInfo></ieXMLDocument>",
    ]
    return s.file("xml", lines)


def own_participant(s):
    participant = {"participant": f"PT_{s.number}", "jurisdiction": "ROI"}
    s.row("recipients", recipient_id=f"R{s.number}", **participant)
    s.row("supplier_units", supplier_unit=f"SU_{s.number}", **participant)
    return f"R{s.number}", f"SU_{s.number}"


def days_since(day):
    return (datetime.now(DUBLIN).date() - date.fromisoformat(day)).days


def alerts_on(s, day, kind):
    return [row for row in s.rows("alerts", kind=kind) if row["first_date"] <= day <= row["last_date"]]


@given
def period_site(s):
    s.meter_point(metering="period")
    s.meter(metering="period", registers="01")
    s.rate("energy", "0.10", "kWh", timeslot="24H")
    send(s, "300", "replaced", "2023-08-31", "2023-09-30")
    send(s, "300W", "replaced", stamp="2023-11-16T06:00:00")
    send(s, "300", "replacement", "2023-08-31", "2023-09-30", stamp="2023-11-17T06:00:00")
    send(s, "300", "billed", "2023-11-05")
    send(s, "300", "gone", TUE, WED)
    s.bill(s.record(energy={"24H": (60, "6.00")}))
    s.later()
    send(s, "300W", "gone", stamp="2023-11-16T06:00:00")


def test_unbilled_reads_say_whether_a_withdrawal_left_a_hole(period_site):
    rows = period_site.rows("unsettled_reads", mprn=period_site.mprn)
    found = {row["networks_reference"]: (row["status"], row["is_withdrawn_unreplaced"]) for row in rows}
    assert found == {"replaced": ("withdrawn", False), "replacement": ("live", False), "gone": ("withdrawn", True)}
    expect(period_site.only("unsettled_reads", mprn=period_site.mprn, status="live"), age_days=days_since("2023-09-30"))


def test_withdrawn_read_is_no_data(period_site):
    expect(period_site.only("unmetered_accounts", first=True, mprn=period_site.mprn), last_data_date=date(2023, 11, 8))
    row = period_site.only("unmetered_accounts", mprn=period_site.mprn)
    expect(row, last_data_date=date(2023, 11, 7), days_since_data=days_since(TUE))


def test_history_has_reads_and_lines_in_date_order(period_site):
    events = [
        (str(row["event_date"]), row["event"]) for row in period_site.rows("account_history", mprn=period_site.mprn)
    ]
    september = [("2023-09-30", "read")] * 2
    assert events == [*september, (TUE, "invoice_line"), (TUE, "invoice_line"), (TUE, "read"), (WED, "read")]


def test_message_shows_its_fate_and_content(period_site):
    row = period_site.only("messages", mprn=period_site.mprn, networks_reference="gone", message_type="300")
    expect(row, status="withdrawn", jurisdiction="ROI", is_pre_harmonisation=False, line_number=3)
    expect(row["content"]["registers"][0], reading=160, consumption=60, previous_read_date=TUE)
    assert len(period_site.rows("messages", mprn=period_site.mprn)) == 6


@given
def northern(s):
    send(s, "N300", "code", MON, recipient="N90")
    send(s, "300", "low", MON, recipient="N90", version="9.00.00")
    send(s, "300", "level", MON, recipient="N90", version="10.0", stamp="2012-05-20T12:00:00")
    send(s, "300", "before", MON, recipient="N90", version=None, stamp="2012-05-20T23:59:00")
    send(s, "300", "on", MON, recipient="N90", version=None, stamp="2012-05-21T00:00:00")
    send(s, "300", "southern", MON, version="9.00.00")


def test_pre_harmonisation_goes_by_code_then_schema_then_date(northern):
    rows = northern.rows("messages", mprn=northern.mprn, message_type="300", exception="unknown_meter_point")
    assert len(rows) == 6
    assert {row["networks_reference"] for row in rows if row["is_pre_harmonisation"]} == {"code", "low", "before"}


@given
def half_billed(s):
    recipient, unit = own_participant(s)
    s.site(supplier_unit=unit)
    s.meter_point(mprn=f"2{s.mprn[1:]}", supplier_unit=unit, valid_from=TUE, mic_kva=70)
    s.meter_point(mprn=f"3{s.mprn[1:]}", supplier_unit=unit, valid_to="2023-11-05")
    s.rate("energy", "0.10", "kWh", timeslot="24H")
    s.intervals(MON, 2, recipient=recipient)
    s.bill(s.record(energy={"24H": (96, "9.60")}), recipient=recipient)
    s.later()
    s.bill(s.record(WED, WED, standing="1.00"), bill=2, issued="20240110090000", recipient=recipient)


def test_supplied_meter_point_that_a_bill_leaves_out(half_billed):
    row = half_billed.only("uninvoiced_accounts", invoice_number=half_billed.invoice())
    expect(row, mprn=f"2{half_billed.mprn[1:]}", tariff=half_billed.tariff, mic_kva="70", supplied_day_count=1)
    expect(half_billed.only("unmetered_accounts", mprn=row["mprn"]), last_data_date=None, days_since_data=None)
    assert not half_billed.rows("unmetered_accounts", mprn=f"3{half_billed.mprn[1:]}")


def test_line_that_lacks_data_names_the_days(half_billed):
    row = half_billed.only("missing_determinants", invoice_number=half_billed.invoice())
    expect(row, missing_days=TUE, missing_day_count=1, found_quantity="48")  # 2 kW x 24 h


def test_interval_message_is_one_row(half_billed):
    row = half_billed.only("messages", mprn=half_billed.mprn)
    assert (row["status"], row["content"]["channels"][0]["watts"]) == ("accepted", [2000] * 48)


def test_bill_is_overdue_until_the_next(half_billed):
    subject = f"ROI_DUOS R{half_billed.number}"
    spans = sorted((row["first_date"], row["last_date"]) for row in half_billed.rows("alerts", subject=subject))
    # 1 December and 35 days is 5 January. 10 January and 35 days is 14 February.
    assert spans == [(date(2024, 1, 6), date(2024, 1, 9)), (date(2024, 2, 15), datetime.now(DUBLIN).date())]


@given
def alone_in_2021(s):
    """No other scenario supplies anything then, so the alerts of those days are this one's."""
    s.meter_point(valid_from="2021-03-01", valid_to="2021-03-03")
    s.meter(valid_from="2021-03-01")
    s.intervals("2021-03-01", 1)
    s.intervals("2021-03-02", 1, at={5: None})
    for n in range(2, 9):
        s.meter_point(mprn=f"{n}{s.mprn[1:]}", metering="period", valid_from="2021-01-01", valid_to="2021-04-30")


def test_missing_and_partial_days_are_alerts_a_day_later(alone_in_2021):
    found = [len(alerts_on(alone_in_2021, date(2021, 3, day), "missing_interval_data")) for day in (2, 3, 4, 5)]
    assert found == [0, 1, 1, 0]


def test_unread_meter_points_share_one_alert(alone_in_2021):
    assert not alerts_on(alone_in_2021, date(2021, 4, 1), "missing_reads")  # 1 January and 90 days
    (alert,) = alerts_on(alone_in_2021, date(2021, 4, 2), "missing_reads")
    assert "90 days: 7 (" in alert["message"] and " and 2 more)" in alert["message"]


def test_alert_counts_as_sent_only_when_sending_worked(alone_in_2021):
    settings, day = alone_in_2021.build.settings, date(2021, 3, 3)
    with pytest.raises(ConnectionError), unsent(settings, day, "emailed"):
        raise ConnectionError
    for channel, count in (("emailed", 1), ("emailed", 0), ("logged", 1)):
        with unsent(settings, day, channel) as alerts:
            # Other scenarios' bills may be overdue on the same day.
            assert [alert.kind for alert in alerts if alert.kind != "overdue_bill"] == ["missing_interval_data"] * count


def test_refused_files_are_alerts_on_the_day_that_they_came(alone_in_2021):
    added = """
        insert into ops.files (file_name, sha256, size_bytes, received_by, received_at, state, reason)
        select state || '.csv', '', 1, 'test', '2020-07-01T23:30Z', state, 'why'
        from unnest(array['held', 'rejected', 'duplicate']) as state
    """
    query = """
        select kind, message from marts.alerts
        where '2020-07-02' between first_date and last_date and kind <> 'overdue_bill' order by 1
    """
    with connect(alone_in_2021.build.settings) as connection, connection.transaction(force_rollback=True):
        connection.execute(added)
        assert connection.execute(query).fetchall() == [("held_file", "why"), ("rejected_file", "why")]


@pytest.mark.parametrize(
    ("mart", "tables"),
    [
        ("messages", ["read_messages", "interval_channels"]),
        ("account_history", ["register_reads", "interval_channels", "invoice_variances"]),
    ],
)
def test_one_mprn_is_found_by_index(period_site, mart, tables):
    with connect(period_site.build.settings) as connection:
        connection.execute("set enable_seqscan = off")
        plan = "\n".join(line for (line,) in connection.execute(f"explain select * from marts.{mart} where mprn = '1'"))
    assert set(re.findall(r"Seq Scan on (\w+)", plan)) <= {"recipients"}, plan
    for table in tables:
        assert re.search(rf" on {table}.*\n(.*Cond: .*\n)?.*= '1'", plan), plan
