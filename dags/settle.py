"""Builds what new files affect, tests it, and publishes it to the marts in one transaction."""

from airflow.sdk import DAG, task

from shadowsettle.orchestration.wiring import DEFAULT_ARGS, FILES_LANDED, MARTS_PUBLISHED, START_DATE, build_pool
from shadowsettle.settings import load_settings


@task(pool=build_pool(), outlets=[MARTS_PUBLISHED])
def build_and_publish() -> None:
    """Asset events can merge, so the work to do is read from the file register and not from the event."""
    from shadowsettle.warehouse.builds.build import settle

    settle(load_settings())


with DAG(
    "settle",
    doc_md=__doc__,
    schedule=[FILES_LANDED],
    start_date=START_DATE,
    catchup=False,
    max_active_runs=1,
    default_args=DEFAULT_ARGS,
    tags={"shadowsettle"},
):
    build_and_publish()
