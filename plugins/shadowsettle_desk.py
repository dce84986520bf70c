"""Registers the settlement desk with Airflow. Airflow runs every file here, so this one holds nothing else."""

from urllib.parse import urlsplit

from airflow.configuration import conf
from airflow.plugins_manager import AirflowPlugin

from shadowsettle.desk.lazy import lazy_app
from shadowsettle.orchestration._public_address import AtPublicAddress

AIRFLOW_PATH = urlsplit(conf.get("api", "base_url", fallback="")).path.rstrip("/")
PUBLIC_URL = conf.get("shadowsettle", "public_url", fallback="")  # only an Airflow that shadowsettle starts has one


class SettlementDesk(AirflowPlugin):
    name = "shadowsettle_desk"
    fastapi_apps = [{"app": lazy_app, "url_prefix": "/desk", "name": "Settlement desk"}]  # noqa: RUF012
    external_views = [{"name": "Desk", "href": f"{AIRFLOW_PATH}/desk/", "destination": "nav"}]  # noqa: RUF012
    fastapi_root_middlewares = (
        [{"name": "Public address", "middleware": AtPublicAddress, "args": [PUBLIC_URL]}] if PUBLIC_URL else []
    )
