"""Waits for files without holding a worker."""

import asyncio
import itertools
from collections.abc import AsyncIterator
from typing import Any

from airflow.sdk import BaseSensorOperator, Context
from airflow.sdk.exceptions import AirflowSkipException
from airflow.triggers.base import BaseTrigger, TriggerEvent

POLL_SECONDS = 1
POLLS_BETWEEN_REGISTER_CHECKS = 2


def has_work(*, check_register: bool) -> bool:
    """Whether the inbox holds a finished file, or the register a pending one, from the desk or a broken run."""
    from shadowsettle.landing.inbox import finished_files
    from shadowsettle.settings import load_settings
    from shadowsettle.warehouse.database.connection import connect

    settings = load_settings()
    if finished_files(settings):
        return True
    if not check_register:
        return False
    with connect(settings) as connection:
        return connection.execute("select from ops.files where state = 'pending' limit 1").fetchone() is not None


class InboxTrigger(BaseTrigger):
    def serialize(self) -> tuple[str, dict[str, Any]]:
        return f"{__name__}.InboxTrigger", {}

    async def run(self) -> AsyncIterator[TriggerEvent]:
        for poll in itertools.count(1):
            if await asyncio.to_thread(has_work, check_register=poll % POLLS_BETWEEN_REGISTER_CHECKS == 0):
                break
            await asyncio.sleep(POLL_SECONDS)
        yield TriggerEvent(True)


class InboxSensor(BaseSensorOperator):
    """Succeeds when there are files to land. With the parameter `wait_for_files` off, it skips if there are none."""

    def execute(self, context: Context) -> None:
        if has_work(check_register=True):
            return
        if not context["params"].get("wait_for_files", True):
            raise AirflowSkipException("The inbox holds no finished file.")
        self.defer(trigger=InboxTrigger(), method_name="execute_complete")

    def execute_complete(self, context: Context, event: object = None) -> None:
        self.log.info("There are files to land.")
