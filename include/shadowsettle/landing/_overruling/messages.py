"""Finds the messages of other files that a file may replace: those about the same thing, and stamped no later.

Only a build knows whether a message is accepted, so this names every one that could be replaced.
"""

from typing import NamedTuple

import psycopg

from shadowsettle.landing._overruling.wording import EXAMPLES_SHOWN, Clash, named, some

HEADER_STAMP = "(select market_timestamp from raw.message_headers as header where header.file_id = sent.file_id)"


class Table(NamedTuple):
    noun: str
    subject: tuple[str, ...]  # as SQL
    stamp: str = HEADER_STAMP


TABLES = {
    "interval_channels": Table("interval data", ("mprn", "read_date", "register", "ltrim(serial_number, '0')")),
    "read_messages": Table("reads", ("mprn", "coalesce(read_date::text, networks_reference)")),
    "portfolio_messages": Table("registrations and changes", ("mprn", "coalesce(effective_date::text, 'no date')")),
    "aggregates": Table(
        "aggregates",
        ("message_type", "supplier_unit", "coalesce(generator_id, '')", "settlement_date", "run"),
        "market_timestamp",
    ),
    "imbalance_prices": Table("prices", ("interval_start",), "coalesce(published_at, '-infinity')"),
}
CLASHES = """
    with sent as not materialized (select file_id, {stamp} as stamp, {parts} from raw.{table} as sent),
    replaced as (
        select distinct other.file_id, concat_ws(' / ', {shown}) as subject
        from sent as own
        join sent as other using ({names})
        join ops.files on files.file_id = other.file_id
        where own.file_id = %(file_id)s and other.file_id > %(after)s and other.file_id <> own.file_id
            and files.state = 'loaded' and other.stamp <= own.stamp
    )
    select file_id, (array_agg(subject order by subject))[:%(shown)s], count(*) from replaced group by 1 order by 1
"""


def clashes(connection: psycopg.Connection, file_id: int, table: str, after: int) -> list[Clash]:
    """Compares the file's rows of one table with those of the loaded files that came after the file `after`."""
    noun, subject, stamp = TABLES[table]
    parts = {f"part_{place}": part for place, part in enumerate(subject)}
    query = CLASHES.format(
        table=table,
        stamp=stamp,
        parts=", ".join(f"{part} as {name}" for name, part in parts.items()),
        names=", ".join(parts),
        shown=", ".join(f"nullif({name}::text, '')" for name in parts),
    )
    found = connection.execute(query, {"file_id": file_id, "after": after, "shown": EXAMPLES_SHOWN}).fetchall()
    return [
        Clash(
            other_id,
            f"Its {noun} may replace what {named(connection, other_id)} says, "
            f"which is stamped no later: {some(subjects, count)}.",
        )
        for other_id, subjects, count in found
    ]
