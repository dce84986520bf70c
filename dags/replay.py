"""Builds a snapshot beside the live marts, with the limits that the form gives. Fill in at least one.

The task returns the snapshot's schema. A moment is a date, meaning the end of that Irish day, or a time such as
2023-11-10T14:30, which is Irish unless it has an offset.
"""

from datetime import date
from typing import Any

from airflow.sdk import DAG, Param, task
from airflow.sdk.exceptions import AirflowFailException

from shadowsettle.errors import UsageError
from shadowsettle.orchestration.wiring import DEFAULT_ARGS, START_DATE, build_pool
from shadowsettle.settings import load_settings
from shadowsettle.warehouse.builds.scope import JURISDICTIONS, Scope, parse_moment

OPTIONAL = ["null", "string"]
FORM = {
    "as_of": Param(None, type=OPTIONAL, title="As of", description="Leave out messages stamped after this moment."),
    "known_at": Param(None, type=OPTIONAL, title="Known at", description="Leave out files received after this moment."),
    "from_date": Param(None, type=OPTIONAL, format="date", title="From", description="Invoices for this day or later."),
    "to_date": Param(None, type=OPTIONAL, format="date", title="To", description="Invoices for this day or earlier."),
    "jurisdiction": Param("both", type="string", enum=["both", *JURISDICTIONS], title="Jurisdiction"),
}


@task(pool=build_pool())
def build_snapshot(params: dict[str, Any] | None = None) -> str:
    """A snapshot that is still current is left as it is."""
    from shadowsettle.warehouse.builds.snapshots import take_snapshot

    form = {name: value for name, value in (params or {}).items() if value and value != "both"}
    try:
        scope = Scope(
            as_of=parse_moment(form.get("as_of")),
            known_at=parse_moment(form.get("known_at")),
            from_date=date.fromisoformat(form["from_date"]) if "from_date" in form else None,
            to_date=date.fromisoformat(form["to_date"]) if "to_date" in form else None,
            jurisdiction=form.get("jurisdiction"),
        )
        return take_snapshot(load_settings(), scope)
    except UsageError as error:
        raise AirflowFailException(str(error)) from error  # A retry would get the same form.


with DAG(
    "replay",
    doc_md=__doc__,
    schedule=None,
    start_date=START_DATE,
    catchup=False,
    default_args=DEFAULT_ARGS,
    params=FORM,
    tags={"shadowsettle"},
):
    build_snapshot()
