"""Runs the DAGs under an Airflow that belongs to one home. Importing this package does not import Airflow."""

from shadowsettle.orchestration.once import run_dags_once
from shadowsettle.orchestration.services import Access, down, up

__all__ = ["Access", "down", "run_dags_once", "up"]
