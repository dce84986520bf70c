"""Registers the settlement desk with Airflow. Airflow runs every file here, so this one holds nothing else."""

from airflow.plugins_manager import AirflowPlugin

from shadowsettle.desk.lazy import lazy_app


class SettlementDesk(AirflowPlugin):
    name = "shadowsettle_desk"
    fastapi_apps = [{"app": lazy_app, "url_prefix": "/desk", "name": "Settlement desk"}]  # noqa: RUF012
    external_views = [{"name": "Desk", "href": "/desk/", "destination": "nav"}]  # noqa: RUF012
