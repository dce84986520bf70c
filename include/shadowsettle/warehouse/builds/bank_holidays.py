"""Gives dbt the bank holidays of England and Wales, from the holidays library."""

import psycopg

YEARS = range(2014, 2061)  # the Capacity Market began in 2014


def store(connection: psycopg.Connection) -> None:
    """Called before the models that read them are made again. The library's version is in their fingerprints."""
    import holidays

    calendar = holidays.country_holidays("GB", subdiv="ENG", years=YEARS, language="en_GB")
    with connection.transaction():
        connection.execute("delete from ops.bank_holidays")
        connection.execute(
            "insert into ops.bank_holidays select * from unnest(%s::date[], %s::text[])",
            [list(calendar), list(calendar.values())],
        )
