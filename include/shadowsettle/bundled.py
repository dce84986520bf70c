"""Finds the folders that sit at the top of a checkout, and inside the package in a wheel."""

from pathlib import Path

from shadowsettle.errors import ShadowsettleError

PACKAGE = Path(__file__).resolve().parent


def folder(name: str) -> Path:
    """The bundled "dags", "dbt_project", "expectations" or "plugins"."""
    for candidate in (PACKAGE / "_bundled" / name, PACKAGE.parents[1] / name):
        if candidate.is_dir():
            return candidate
    raise ShadowsettleError(f"This installation has no {name} folder. Install shadowsettle again.")
