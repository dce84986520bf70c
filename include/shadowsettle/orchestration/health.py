"""Says whether one of a cluster's services is working. It does not import Airflow, so it is cheap to ask often."""

import socket
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from urllib.parse import urlsplit

from shadowsettle.orchestration.cluster import Service
from shadowsettle.orchestration.environment import SCHEMA
from shadowsettle.settings import Settings
from shadowsettle.warehouse.database.connection import connect

JOB_TYPES = {
    Service.SCHEDULER: "SchedulerJob",
    Service.DAG_PROCESSOR: "DagProcessorJob",
    Service.TRIGGERER: "TriggererJob",
}
LIVE_JOBS = f"""
    select from {SCHEMA}.job
    where job_type = %s and hostname = %s and state = 'running' and latest_heartbeat > now() - interval '1 minute'
"""


def is_healthy(settings: Settings, service: Service) -> bool:
    """Whether the service is working. The API server is asked at `airflow_url`; any other must be on this machine."""
    if service is Service.API_SERVER:
        return _is_answering(settings)
    if service is Service.WORKER:
        from shadowsettle.orchestration.broker import has_worker_here

        return has_worker_here(settings)
    with connect(settings) as connection:
        if not connection.execute("select from pg_class where oid = to_regclass(%s)", [f"{SCHEMA}.job"]).rowcount:
            return False
        if service is Service.SET_UP:
            return True
        return bool(connection.execute(LIVE_JOBS, [JOB_TYPES[service], socket.gethostname()]).rowcount)


def _is_answering(settings: Settings) -> bool:
    try:
        with closing(HTTPConnection(urlsplit(settings.airflow_url).netloc, timeout=10)) as server:
            server.request("GET", "/api/v2/monitor/health")
            return server.getresponse().status == 200
    except (OSError, HTTPException):
        return False
