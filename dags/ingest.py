"""Takes finished files from the inbox, loads them, applies the gates and announces them to `settle`."""

from airflow.providers.standard.operators.empty import EmptyOperator
from airflow.sdk import DAG, Param, TriggerRule, task

from shadowsettle.orchestration.sensor import InboxSensor
from shadowsettle.orchestration.wiring import DEFAULT_ARGS, FILES_LANDED, START_DATE
from shadowsettle.settings import load_settings


@task
def claim() -> list[list[int]]:
    """Move finished files to the archive, and cut all that are pending into a few batches."""
    from shadowsettle.landing import inbox, steps
    from shadowsettle.orchestration.batches import pending_batches

    settings = load_settings()
    steps.receive(settings, inbox.finished_files(settings), remove=True)
    return pending_batches(settings)


@task
def load(file_ids: list[int]) -> None:
    """Read a batch into raw, one transaction a file."""
    from shadowsettle.landing import steps

    steps.load(load_settings(), file_ids)


@task(outlets=[FILES_LANDED], trigger_rule=TriggerRule.ALL_DONE)
def gate() -> None:
    """Decide every file that has been read, even if another batch failed."""
    from shadowsettle.landing import steps

    steps.gate(load_settings())


with DAG(
    "ingest",
    doc_md=__doc__,
    schedule="@continuous",
    start_date=START_DATE,
    catchup=False,
    max_active_runs=1,
    default_args=DEFAULT_ARGS,
    params={"wait_for_files": Param(True, type="boolean", description="Wait when the inbox is empty.")},
    tags={"shadowsettle"},
):
    batches = claim()
    loads = load.expand(file_ids=batches)
    # A run takes the state of its last task, and `gate` alone would hide a failed load.
    done = EmptyOperator(task_id="done", trigger_rule=TriggerRule.NONE_FAILED)

    InboxSensor(task_id="wait_for_files") >> batches
    loads >> gate() >> done
    loads >> done
