"""A small sound file for every reader. Each record has a line to itself, between its `head` and `tail` lines."""

import io
from datetime import UTC, datetime
from typing import NamedTuple

import xlsxwriter

from shadowsettle.layouts import load_layouts

MPRNS = ["10000000011", "10000004422", "10000777733"]
DAYS = ["2023-06-14", "2023-07-25", "2023-08-16"]


class Sample(NamedTuple):
    head: list[str]
    records: list[str]
    tail: list[str]
    name: str = "in.dat"

    @property
    def lines(self):
        return [f"{line}\n".encode() for line in (*self.head, *self.records, *self.tail)]

    @property
    def content(self):
        return b"".join(self.lines)


def messages(code, records, trailer=""):
    header = f'<MessageHeader MessageTypeCode="{code}" MarketTimestamp="2023-09-02T06:00:00" RecipientID="S1"/>'
    return Sample([f"<Doc>{header}"], records, [f"{trailer}</Doc>"])


def interval_message(mprn):
    intervals = "".join(
        f'<IntervalInfo IntervalPeriodTimestamp="2023-06-14T{half // 2:02}:{half % 2 * 30:02}:00+01:00" '
        f'IntervalValue="{half}.500" IntervalStatusCode="VVAK"/>'
        for half in range(48 if mprn == MPRNS[0] else 2)
    )
    return (
        f'<MPRNLevelInfo MPRN="{mprn}" ReadDate="2023-06-14"><MeterID SerialNumber="007"><ChannelInfo '
        f'RegisterTypeCode="50" UOM_Code="KWT" MeteringInterval="30">{intervals}</ChannelInfo></MeterID>'
        "</MPRNLevelInfo>"
    )


def read_message(mprn):
    return (
        f'<MPRNLevelInfo MPRN="{mprn}" NetworksReferenceNumber="R1" ReadDate="2023-08-14">'
        '<UsageFactors TimeslotCode="24H" EffectiveFromDate="2023-06-15" ActualUsageFactor="4258.3"/>'
        '<MeterID SerialNumber="007"><RegisterLevelInfo RegisterTypeCode="01" TimeslotCode="24H" UOM_Code="KWH" '
        'ReadingValue="21700" PreviousReadDate="2023-06-14" Consumption="700.1"/></MeterID></MPRNLevelInfo>'
    )


def meter_exchange(mprn):
    return (
        f'<MIM331_Meters MPRN="{mprn}" EffectiveFromDate="2023-08-14" DUOS_Group="DG1" MeterConfigurationCode="MCC12">'
        '<RemovedMeterRegisters SerialNumber="007"/><NewMeterRegisters SerialNumber="008" MeterCategoryCode="RM107">'
        '<RegisterChannelInformation MeteringInterval="30" RegisterTypeCode="70" UOM_Code="KWT"/>'
        "</NewMeterRegisters></MIM331_Meters>"
    )


def aggregate_message(day):
    return (
        f'<SettlementInfo SettlementDate="{day}" SettlementRunIndicator="20" SupplierUnitID="SU_1">'
        f'<AggregatedInterval IntervalPeriodTimestamp="{day}T00:15:00+01:00" LossAdjustedValue="1.5"/></SettlementInfo>'
    )


def tuos_row(mprn):
    cells = {1: "T1", 3: "Supplier", 8: "20-Nov-2023", 11: "S1", 13: "77", 14: "DTS-D1", 15: "A7", 17: "577", 18: mprn}
    cells |= {27: "01-Oct-2023", 28: "31-Oct-2023", 30: "CHARGES FOR ACCOUNT IN CHARGING INTERVAL", 31: "NTC"}
    cells |= {33: "110.36", 34: "EUR", 45: "CREDIT NOTE"}
    return ",".join(cells.get(column, "") for column in range(1, 49))


SAMPLES = {
    "reference_table": Sample(
        ["scheme,tariff,charge,timeslot,rate,per,factor,valid_from,valid_to"],
        [f"ROI_DUOS,DG6,energy,00D,0.0125,kWh,1.5,{day},2024-09-30" for day in DAYS],
        [],
    ),
    "hdf": Sample(
        ["MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time"],
        [f"{mprn},007,1.25,Active Import Interval (kW),14-06-2023 10:30" for mprn in MPRNS],
        [],
    ),
    "load_profiles": Sample(
        ["Date," + ",".join(f"{end // 60:02}:{end % 60:02}" for end in range(30, 1441, 30))],
        [day + ",0.00005" * 48 for day in DAYS],
        [],
        "LP1_2023.csv",
    ),
    "ni_aggregates": Sample(
        [
            "Supplier Unit,Settlement Date,Settlement Run,Market Timestamp,Imp/Exp Indicator,Meter Value Indicator,"
            f"Line Loss Indicator,Loss Factor,UoS Tariff,Load Profile,{','.join(map(str, range(1, 51)))}"
        ],
        [f"SU_5,{day},D+4,2023-11-02T06:00:00,I,H,Y,LV,T011,01{',2.5' * 48},," for day in DAYS],
        [],
    ),
    "roi_tuos": Sample([",".join(min(load_layouts()["roi_tuos"].orders, key=len))], list(map(tuos_row, MPRNS)), []),
    "roi_duos": Sample(
        ["1,77,DSO,S1,20230705090000,48.00"],
        [
            f"2,77,{item},{mprn},,1S,DG6,20230601,20230630,100.25,2.00,50,1.00,,,3.00,4.00,70,80,5.00,40,1.00,16.00,18.16"
            for item, mprn in enumerate(MPRNS, 1)
        ],
        ["3,3"],
    ),
    "ni_uos": Sample(
        ["H,N1,SONI,N9,20230705090000,20230719,12.00,0,0,0,0,0,0,301.5"],
        [f"CONS,{mprn},007,20230601,20230630,KWH,24H,10,A,110.5,E,100.5,20,T011,0.0398,4.00,," for mprn in MPRNS],
        ["F,3"],
    ),
    "catalogue_flow": Sample(
        ["ZHV|41|D0362003|Z|EMRS|X|SUPP|20241104070000||||OPER|", "55I|P1|007|20241104|20241111|210.00|"],
        [f"56I|INTERIM|{day.replace('-', '')}|II|7.00000|12.000|2.000|70.00|70.00|" for day in DAYS],
        ["ZPT|41|4||1|20241104070005|"],
    ),
    "interval_messages": messages(
        341, list(map(interval_message, MPRNS)), '<MessageTrailer MPRNCount="3" ChannelCount="3"/>'
    ),
    "read_messages": messages(300, list(map(read_message, MPRNS))),
    "portfolio_messages": messages(331, list(map(meter_exchange, MPRNS))),
    "aggregate_messages": messages(591, list(map(aggregate_message, DAYS))),
    "imbalance_prices": Sample(
        ['<OutboundData PublishTime="2023-09-01T00:00:00">'],
        [
            f'<PUB_30MinAvgImbalPrc StartTime="{day}T15:00" EndTime="{day}T15:30" ImbalanceSettlementPrice="9.5"/>'
            for day in DAYS
        ],
        ["</OutboundData>"],
    ),
}


def registration(mprn):
    return (
        f'<MIM105_Gain MPRN="{mprn}" MPBusinessReference="b-1" SupplierUnitID="SU_1" SSAC="A" DUOS_Group="DG1" '
        'MaximumImportCapacity="12" MeterConfigurationCode="MCC01" EffectiveFromDate="2023-08-14">'
        '<CustomerName LastName="Placeholder"/></MIM105_Gain>'
    )


REAL_SHAPES = {
    "a real 105": messages(105, list(map(registration, MPRNS))),
    "a real 300": messages(300, [read_message(mprn).replace("MPRNLevelInfo", "MIM300_Read") for mprn in MPRNS]),
    "a real 343": Sample(
        [messages(343, []).head[0] + "<MIM343_Smart>"], list(map(interval_message, MPRNS)), ["</MIM343_Smart></Doc>"]
    ),
}


def workbook(sample, far_cell=None):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2024, 1, 1, tzinfo=UTC)})
        sheet = book.add_worksheet("Rates")
        for row, line in enumerate(sample.lines):
            sheet.write_row(row, 0, line.decode().strip().split(","))
        if far_cell:
            sheet.write(far_cell, "x")
    return content.getvalue()
