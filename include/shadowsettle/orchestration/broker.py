"""Asks a cluster's Celery workers about themselves, through the broker."""

import socket

from celery import Celery
from kombu.exceptions import OperationalError

from shadowsettle.errors import ShadowsettleError
from shadowsettle.settings import Settings

ANSWER_WITHIN_SECONDS = 3


def count_slots(settings: Settings) -> int:
    """How many tasks the workers that are up can run at once."""
    return sum(_slots(settings).values())


def has_worker_here(settings: Settings) -> bool:
    return bool(_slots(settings, pattern=f"*@{socket.gethostname()}", limit=1))


def _slots(settings: Settings, pattern: str = "*", limit: int | None = None) -> dict[str, int]:
    with Celery(broker=settings.broker_url, set_as_current=False) as app:
        workers = app.control.inspect(timeout=ANSWER_WITHIN_SECONDS, pattern=pattern, matcher="glob", limit=limit)
        try:
            answers = workers.stats() or {}
        except OperationalError as error:
            raise ShadowsettleError(f"Cannot reach the broker: {error}") from error
    return {name: answer["pool"]["max-concurrency"] for name, answer in answers.items()}
