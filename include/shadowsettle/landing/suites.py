"""Reads the gates' suites from their YAML files. expectations/README.md describes the format."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Self

import yaml
from pydantic import BaseModel, ValidationError, model_validator

from shadowsettle.errors import ShadowsettleError
from shadowsettle.landing._lists import with_lists

Action = Literal["hold_file", "set_key_aside", "warn"]


class Expectation(BaseModel, extra="forbid"):
    name: str
    description: str
    tables: list[str]
    unexpected_rows_query: str


class Suite(BaseModel, extra="forbid"):
    on_failure: Action
    where: str = "true"
    keys: dict[str, str] = {}
    expectations: list[Expectation]

    @model_validator(mode="after")
    def _require_keys(self) -> Self:
        keyless = {table for expectation in self.expectations for table in expectation.tables} - set(self.keys)
        if self.on_failure == "set_key_aside" and keyless:
            raise ValueError(f"keys has no entry for {', '.join(sorted(keyless))}")
        return self


@dataclass(frozen=True)
class Check:
    """One expectation, on one table of raw."""

    gate: str
    on_failure: Action
    name: str
    description: str
    table: str
    key: str
    where: str
    query: str


def read_checks(folder: Path, dbt_project_dir: Path | None = None) -> list[Check]:
    """`dbt_project_dir` has the seeds that queries name, and is the shipped project unless it is given."""
    checks = []
    for path in sorted([*folder.glob("*.yml"), *folder.glob("*.yaml")]):
        try:
            suite = Suite.model_validate(yaml.safe_load(path.read_text(encoding="utf-8")))
        except (yaml.YAMLError, ValidationError) as error:
            raise ShadowsettleError(f"{path} is not a valid suite: {error}") from error
        checks += [
            Check(
                gate=path.stem,
                on_failure=suite.on_failure,
                name=expectation.name,
                description=expectation.description,
                table=table,
                key=suite.keys.get(table, "null"),
                where=suite.where,
                query=with_lists(expectation.unexpected_rows_query, path, dbt_project_dir),
            )
            for expectation in suite.expectations
            for table in expectation.tables
        ]
    if not checks:
        raise ShadowsettleError(f"There are no suites in {folder}, so no file can pass the gates.")
    return checks
