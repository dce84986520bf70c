"""The demo's warehouse is built once. Each module of desk tests gets a copy of its own to change."""

import os
import shutil

import psycopg
import pytest

from databases import fresh_settings
from desk.client import DeskClient
from shadowsettle.demo.files import write_files
from shadowsettle.landing.steps import land
from shadowsettle.settings import Settings
from shadowsettle.warehouse.builds.build import settle


@pytest.fixture(scope="session")
def demo_warehouse(server_url, tmp_path_factory):
    with fresh_settings(server_url, tmp_path_factory.mktemp("home")) as settings:
        folder = tmp_path_factory.mktemp("demo")
        write_files(folder, scale=1, seed=7)
        land(settings, [folder])
        settle(settings)
        yield settings


@pytest.fixture(scope="module")
def desk_settings(demo_warehouse, tmp_path_factory, request):
    server_url, _, template = demo_warehouse.database_url.rpartition("/")
    name = f"desk_{os.getpid()}_{request.module.__name__.rpartition('.')[2]}"
    home = tmp_path_factory.mktemp("desk") / "home"
    shutil.copytree(demo_warehouse.home, home)
    with psycopg.connect(f"{server_url}/postgres", autocommit=True) as connection:
        # dbt keeps its last connection open, and a database in use cannot be copied.
        connection.execute(
            "select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = %s", [template]
        )
        connection.execute(f"create database {name} template {template}")
        yield Settings(home=home, database_url=f"{server_url}/{name}")
        connection.execute(f"drop database {name} with (force)")


@pytest.fixture(scope="module")
def desk(desk_settings):
    return DeskClient(desk_settings)
