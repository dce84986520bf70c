"""Registers the settlement desk with Airflow. Airflow runs every file here, so this one holds nothing else."""

from typing import Any, ClassVar

from airflow.plugins_manager import AirflowPlugin

from shadowsettle.desk.lazy import lazy_app


class SettlementDesk(AirflowPlugin):
    name = "shadowsettle_desk"
    fastapi_apps: ClassVar[list[Any]] = [{"app": lazy_app, "url_prefix": "/desk", "name": "Settlement desk"}]
    external_views: ClassVar[list[Any]] = [{"name": "Desk", "href": "/desk/", "destination": "nav"}]
