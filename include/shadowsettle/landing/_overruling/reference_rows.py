"""Finds the reference rows that a file overrules: those of other files that are in force and have other values."""

import re
from typing import NamedTuple

import psycopg

from shadowsettle.landing._overruling.wording import EXAMPLES_SHOWN, Clash, named, some

ALWAYS = "daterange(null, null)"
ITS_DAYS = "case when valid_to < valid_from then 'empty' else daterange(valid_from, valid_to, '[]') end"
FROM_ITS_START = "daterange(valid_from, null)"


class Table(NamedTuple):
    key: tuple[str, ...]  # as SQL, spelt as the staging model spells it
    replaces: str = ALWAYS  # the days on which a row replaces those of earlier files with its key


def _blank(expression: str) -> str:
    return f"coalesce({expression}, '')"


PROFILE = ("jurisdiction", "ltrim(upper(load_profile), '0')", "profile_date")
RATE_TIMESLOT = "case when timeslot <> '24H' or scheme not in ('SEM', 'GB_CFD', 'GB_CM') then timeslot end"
TABLES = {
    "bank_rates": Table(("rate_date",)),
    "cfd_generation": Table(("upper(cfd_id)", "settlement_date")),
    "charges": Table(("scheme", "lower(charge)")),
    "entered_invoices": Table(("scheme", "invoice_number")),
    "gb_demand": Table(("upper(party_id)", "settlement_date", "upper(settlement_code)", "settlement_period")),
    "holiday_periods": Table(("holiday_period",)),
    "load_profiles": Table(PROFILE),
    "loss_factors": Table(("jurisdiction", "upper(loss_factor_code)", _blank("nullif(timeslot, '24H')")), ITS_DAYS),
    "meter_points": Table(("mprn",), FROM_ITS_START),
    "meters": Table(("mprn", "ltrim(upper(serial_number), '0')"), FROM_ITS_START),
    "rates": Table(("scheme", _blank("upper(tariff)"), "lower(charge)", _blank(RATE_TIMESLOT)), ITS_DAYS),
    "recipients": Table(("upper(recipient_id)",), ITS_DAYS),
    "sem_determinants": Table(("supplier_unit", "lower(statement)", "interval_start")),
    "sem_invoices": Table(("invoice_number", "upper(component)")),
    "sem_positions": Table(("supplier_unit", "interval_start")),
    "sem_prices": Table(("upper(component)", "jurisdiction", "interval_start")),
    "sem_statements": Table(("supplier_unit", "lower(statement)", "upper(component)", "interval_start")),
    "settlement_calendar": Table(("settlement_date",)),
    "supplier_units": Table(("supplier_unit",)),
    "tariff_groups": Table(("jurisdiction", "upper(tariff)")),
    "time_bands": Table(("timeslot",)),
    "timeslot_profiles": Table((*PROFILE, "timeslot")),
    "tuos_determinants": Table(("upper(charge)",)),
    "tuos_supplier_units": Table(("upper(account_code)", "upper(vmeter_name)")),
}
CLASHES = """
    with sent as (
        select
            file_id,
            concat_ws(' / ', {shown_key}) as row_key,
            {replaces} as replaces,
            {days} as days,
            jsonb_strip_nulls(to_jsonb(sent) - %(not_values)s::text[])
                || jsonb_build_object('withdrawn', coalesce(to_jsonb(sent) -> 'withdrawn' = 'true', false)) as said
        from raw.{table} as sent
        where ({key}) in (select {key} from raw.{table} where file_id = %(file_id)s)
            and (file_id = %(file_id)s or file_id in (
                select file_id from ops.files where state = 'loaded' and file_id > %(after)s and file_id < %(before)s
            ))
            and not exists (
                select from ops.reference_faults as faults
                where raw_table = '{table}' and (faults.file_id, faults.line_number) = (sent.file_id, sent.line_number)
            )
    ),
    claims as (select file_id, row_key, range_agg(replaces) as days from sent group by file_id, row_key),
    -- The days of each key that another file holds, and that this one takes from it.
    taken as (
        select
            other.file_id, row_key,
            other.days * own.days - coalesce(range_agg(other.days) over later, '{{}}') as days
        from claims as other
        join claims as own using (row_key)
        where own.file_id = %(file_id)s and other.file_id <> %(file_id)s
        window later as (partition by row_key order by other.file_id desc rows unbounded preceding exclude current row)
    ),
    differing as (
        select distinct taken.file_id, row_key
        from taken
        join sent using (row_key)
        where sent.file_id in (taken.file_id, %(file_id)s) and taken.file_id < %(file_id)s
        group by taken.file_id, row_key, taken.days, sent.said
        having taken.days * coalesce(range_agg(sent.days) filter (where sent.file_id = %(file_id)s), '{{}}')
            <> taken.days * coalesce(range_agg(sent.days) filter (where sent.file_id <> %(file_id)s), '{{}}')
    )
    select file_id, (array_agg(row_key order by row_key))[:%(shown)s], count(*) from differing group by 1 order by 1
"""


def clashes(
    connection: psycopg.Connection, file_id: int, table: str, among: range, verb: str = "overruled"
) -> list[Clash]:
    """Compares the file's rows of one table with those of the loaded files whose ids are `among`."""
    key, replaces = TABLES[table]
    is_dated = replaces != ALWAYS
    query = CLASHES.format(
        table=table,
        key=", ".join(key),
        shown_key=", ".join(f"coalesce(nullif(({part})::text, ''), '-')" for part in key),
        replaces=replaces,
        days=ITS_DAYS if is_dated else ALWAYS,
    )
    not_values = ["file_id", "line_number", *re.findall(r"\w+", " ".join(key))]
    values = {
        "file_id": file_id,
        "after": among.start - 1,
        "before": among.stop,
        "not_values": not_values + (["valid_from", "valid_to"] if is_dated else []),
        "shown": EXAMPLES_SHOWN,
    }
    return [
        Clash(other_id, f"It {verb} {named(connection, other_id)}, in {table}: {some(keys, count)}.")
        for other_id, keys, count in connection.execute(query, values).fetchall()
    ]
