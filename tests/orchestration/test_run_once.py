"""Running the DAGs without a scheduler."""

import pytest

from shadowsettle.errors import ShadowsettleError
from shadowsettle.orchestration import processes, run_dags_once
from shadowsettle.warehouse.database.connection import connect


def test_failed_task_is_an_error_that_gives_its_cause(settings, tmp_path):
    (tmp_path / "project").mkdir()
    settings = settings.model_copy(update={"dbt_project_dir": tmp_path / "project"})
    settings.inbox.mkdir()
    (settings.inbox / "shopping.csv").write_text("eggs,milk\n6,1\n")

    with pytest.raises(ShadowsettleError, match=r"The settle DAG failed\.\nbuild_and_publish: (?!None)"):
        run_dags_once(settings, ["ingest", "settle"])

    with connect(settings) as connection:
        runs = connection.execute("select dag_id, state from airflow.dag_run order by id").fetchall()
        files = connection.execute("select file_name, state from ops.files").fetchall()
    assert runs == [("ingest", "success"), ("settle", "failed")]
    assert files == [("shopping.csv", "rejected")]
    assert processes.running(settings) == {}
