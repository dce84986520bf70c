"""Runs checks in PostgreSQL with Great Expectations, which takes seconds to import."""

import gc
import os
import re
import uuid
import warnings
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from shadowsettle.errors import ShadowsettleError
from shadowsettle.landing.suites import Check
from shadowsettle.warehouse.database import _server


def unexpected_rows(
    url: str, checks: Sequence[Check], file_ids: Sequence[int], redirect: Callable[[str], str] = str
) -> dict[Check, list[dict[str, Any]]]:
    """One validation of all the files. Returns every row that each check objects to.

    `redirect` rewrites each query, for files whose rows are not in raw.
    """
    context = context_of_process()
    import great_expectations as gx
    from great_expectations.expectations.core.unexpected_rows_expectation import UnexpectedRowsExpectation

    name = f"gates_{uuid.uuid4().hex}"
    # The driver reads the URL itself, so whatever libpq accepts works here too.
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "You are using a generic SQLDatasource")
        source = context.data_sources.add_sql(
            name,
            connection_string="postgresql+psycopg://",
            kwargs={"creator": lambda: _server.session(url)},
        )
    try:
        files = source.add_query_asset("files", f"select unnest(array[{','.join(map(str, file_ids))}]) as file_id")
        expectations = [
            UnexpectedRowsExpectation(
                unexpected_rows_query=redirect(_query(check)),
                description=check.description,
                meta={"position": position},
            )
            for position, check in enumerate(checks)
        ]
        suite = context.suites.add(gx.ExpectationSuite(name=name, expectations=expectations))
        definition = context.validation_definitions.add(
            gx.ValidationDefinition(name=name, data=files.add_batch_definition_whole_table("read"), suite=suite)
        )
        found = {}
        for result in definition.run(result_format="COMPLETE").results:
            position = result.expectation_config.meta["position"]
            check = checks[position]
            if "observed_value" not in result.result:
                raise ShadowsettleError(
                    f"The expectation {check.name} in the suite {check.gate} could not run, so the files stay pending: "
                    f"{_cause(result.exception_info)}"
                )
            rows = result.result["details"]["unexpected_rows"]
            is_capped = result.result["observed_value"] > len(rows)
            found[check] = definition.get_unexpected_rows(expectations[position]) if is_capped else rows
        return {check: found[check] for check in checks}
    finally:
        source.get_execution_engine().close()
        source.get_engine().dispose()
        context.data_sources.delete(name)


@cache
def context_of_process() -> Any:
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    # The import makes objects that last as long as the process. Searching them for garbage, then and at exit, is slow.
    gc.disable()
    try:
        import great_expectations as gx
        from great_expectations.data_context.types.base import ProgressBarsConfig

        context = gx.get_context(mode="ephemeral")
        gc.freeze()
    finally:
        gc.enable()
    context.variables.progress_bars = ProgressBarsConfig(globally=False)
    return context


def _query(check: Check) -> str:
    """Gives a check's SQL in the form that Great Expectations runs.

    To Great Expectations, {batch} is the list of files. In a suite it is those files' rows of the check's table.
    """
    query = f"""
        with batch as not materialized (
            select checked.*, {check.key} as row_key
            from raw.{check.table} as checked
            inner join <files> as files using (file_id)
            where {check.where}
        )
        select file_id, line_number, detail from (
            {check.query.replace("{batch}", "batch").rstrip().rstrip(";")}
        ) as unexpected
    """
    # Great Expectations would take braces for placeholders, and SQLAlchemy a lone colon for a parameter.
    query = re.sub(r"(?<![:\w\\]):(?=\w)", r"\\:", query.replace("{", "{{").replace("}", "}}"))
    return query.replace("<files>", "{batch}")


def _cause(exception_info: dict[str, Any]) -> str:
    failure = exception_info if "exception_message" in exception_info else next(iter(exception_info.values()))
    return str(failure["exception_message"]).partition("\n")[0]
