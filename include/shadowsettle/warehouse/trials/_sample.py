"""Narrows a trial's inputs to some accounts, as if no other account's data had been loaded."""

from collections.abc import Sequence

from psycopg.sql import SQL, Identifier

from shadowsettle.errors import UsageError
from shadowsettle.warehouse.trials._inputs import Inputs

# The tables of raw that are about single accounts, and the column that names the account. The others stay whole:
# rates, invoices' headers, and the bills and volumes of supplier units and GB parties.
WITH_MPRN = """
    select relname from pg_class inner join pg_attribute on attrelid = pg_class.oid
    where relnamespace = 'raw'::regnamespace and relkind in ('r', 'p') and not relispartition and attname = 'mprn'
"""
PARTS_OF_MESSAGES = {
    "read_registers": "read_messages",
    "usage_factors": "read_messages",
    "portfolio_meters": "portfolio_messages",
}
# A TUoS sheet's rows for a site carry its MPRN as the name of its virtual meter.
TUOS_ROWS = r"select * from raw.tuos_rows where vmeter_name = any({}) or coalesce(vmeter_name, '') !~ '^\d{{10,11}}$'"


def narrow(inputs: Inputs, accounts: Sequence[str], size: int) -> list[str]:
    """Keeps the named meter points, and `size` others, which are the same each time. Returns them all."""
    connection = inputs.connection
    tables = [table for (table,) in connection.execute(WITH_MPRN)]
    known = SQL(" union ").join(SQL("select mprn from {}").format(Identifier("raw", table)) for table in tables)
    named = SQL("select mprn from ({}) as known where mprn = any(%s)").format(known)
    found = {mprn for (mprn,) in connection.execute(named, [list(accounts)])}
    if unknown := [account for account in accounts if account not in found]:
        raise UsageError(f"No loaded file has the MPRN {', '.join(unknown)}.")
    others = SQL("select mprn from ({}) as known where mprn <> all(%s::text[]) order by md5(mprn) limit %s")
    chosen = sorted(found | {mprn for (mprn,) in connection.execute(others.format(known), [list(accounts), size])})
    mprns = SQL("{}::text[]").format(chosen)
    for table in tables:
        query = SQL("select * from {} where mprn = any({})")
        inputs.replace("raw", table, query.format(Identifier("raw", table), mprns))
    for table, messages in PARTS_OF_MESSAGES.items():
        query = SQL("select * from {} where (file_id, message_number) in (select file_id, message_number from {})")
        inputs.replace("raw", table, query.format(Identifier("raw", table), Identifier(inputs.schema, messages)))
    inputs.replace("raw", "tuos_rows", SQL(TUOS_ROWS).format(mprns))
    return chosen
