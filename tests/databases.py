"""A fresh database on the shared server."""

import itertools
from contextlib import contextmanager

import psycopg

from shadowsettle.settings import Settings
from shadowsettle.warehouse.database import embedded

database_numbers = itertools.count(1)


@contextmanager
def fresh_settings(server_url, home):
    name = f"test_{next(database_numbers)}"
    with psycopg.connect(f"{server_url}/postgres", autocommit=True) as connection:
        connection.execute(f"create database {name} template {embedded.DATABASE}")
        yield Settings(home=home, database_url=f"{server_url}/{name}")
        connection.execute(f"drop database {name} with (force)")
