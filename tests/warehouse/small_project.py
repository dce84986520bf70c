"""A dbt project of four models and a seed, which builds in a second or two, with the macros of the first release."""

import json
import tarfile
from pathlib import Path

from shadowsettle.warehouse.database.connection import connect

COPIES = Path(__file__).parents[1] / "released" / "0.1.0" / "copies.tar.xz"
FILES = {
    "seeds/bands.csv": "band\n1\n",
    "models/sources.yml": json.dumps({"sources": [{"name": "ops", "tables": [{"name": "review_flags"}]}]}),
    "models/staging/flags.sql": "select count(*) as amount from {{ source('ops', 'review_flags') }}",
    "models/intermediate/touched.sql": "select amount + 7 as amount from {{ ref('flags') }}",
    "models/intermediate/history.sql": "{{ config(materialized='incremental') }} select * from {{ ref('touched') }}",
    "models/marts/totals.sql": "select amount from {{ ref('history') }}",
    "models/marts.yml": json.dumps(
        {"models": [{"name": "totals", "description": "Sums.", "columns": [{"name": "amount", "data_type": "bigint"}]}]}
    ),
}


def with_small_project(settings, folder):
    with tarfile.open(COPIES) as packed:
        wanted = [each for each in packed if "dbt_project/macros/" in each.name or "dbt_project.yml" in each.name]
        packed.extractall(folder, wanted, filter="data")
    for name, text in FILES.items():
        path = folder / "dbt_project" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return settings.model_copy(update={"dbt_project_dir": folder / "dbt_project"})


def run(settings, statements):
    with connect(settings) as connection:
        cursor = connection.execute(statements)
        return cursor.fetchall() if cursor.description else None
