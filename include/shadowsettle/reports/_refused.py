"""The meter messages that came for a line's days and were refused, so that nobody is told to load them again."""

from collections.abc import Iterator

from shadowsettle.reports.marts import Marts, Row

MESSAGES_SHOWN = 5

# Whether the row `refused` of message_exceptions has meter data for the days that the row `lines` of invoice_variances
# lacks or, if it lacks none, for any of its days. A read also counts if it is the first one after those days.
IS_FOR_THE_LINE = """
    refused.mprn = lines.account and not starts_with(refused.exception, 'withdrawal_') and exists (
        select
        from
            unnest(string_to_array(
                coalesce(lines.missing_days, lines.period_start || ' to ' || lines.period_end), ', '
            )) as stretch,
            lateral (select left(stretch, 10)::date as first_day, right(stretch, 10)::date as last_day) as days
        where case
            when exists (select from read_messages where (mprn, message_id) = (refused.mprn, refused.message_id))
                then refused.read_date >= first_day and not exists (
                    select from read_messages as earlier
                    where earlier.mprn = refused.mprn and earlier.status in ('live', 'exception')
                        and earlier.read_date >= last_day and earlier.read_date < refused.read_date
                )
            else refused.read_date between first_day and last_day and refused.message_type in ('341', '343', 'HDF')
        end
    )
"""
_MESSAGES = f"""
    select *, count(*) over () as message_count from message_exceptions as refused
    where exists (
        select from invoice_variances as lines
        where lines.invoice_id = %(invoice_id)s and lines.state = 'normal' and lines.charge <> 'vat'
            and coalesce(lines.line_number = %(line_number)s::integer, lines.cause = 'missing_data')
            and {IS_FOR_THE_LINE}
    )
    order by mprn, read_date, file_name, line_number
    limit {MESSAGES_SHOWN}
"""


def refused_messages(marts: Marts, invoice_id: object, line_number: int | None) -> list[Row]:
    """The first few for one line or, without a line, for the invoice's lines that lack data."""
    return marts.execute(_MESSAGES, {"invoice_id": invoice_id, "line_number": line_number}).fetchall()


def first_refused(marts: Marts, line_id: object) -> Row:
    """Of a charge that is known to have one."""
    query = f"""
        select refused.* from invoice_variances as lines, message_exceptions as refused
        where lines.line_id = %s and {IS_FOR_THE_LINE}
        order by refused.read_date, refused.file_name, refused.line_number limit 1
    """
    return marts.execute(query, [line_id]).fetchall()[0]


def refusal(message: Row) -> str:
    """Which message it is, why it was refused and what to do."""
    ignored = ", and marked as ignored" if message["is_ignored"] else ""
    return (
        f"The {message['message_type']} of {message['mprn']} for {message['read_date']} ({message['file_name']}, line "
        f"{message['line_number']}) was refused as {message['exception']}{ignored}. {message['detail']}"
    )


def refusals(messages: list[Row]) -> Iterator[str]:
    if not messages:
        return
    yield ""
    yield "Meter data that came and was refused:"
    yield from (f"  {refusal(message)}" for message in messages)
    if more := messages[0]["message_count"] - len(messages):
        yield f"  And {more:,} more: `shadowsettle export message_exceptions` has them all."
