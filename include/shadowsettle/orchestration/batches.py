"""Cuts the pending files into the ingest DAG's batches."""

from shadowsettle.landing import steps
from shadowsettle.orchestration.cluster import MOST_TASKS
from shadowsettle.settings import Settings


def pending_batches(settings: Settings) -> list[list[int]]:
    """At most one batch for each task that can run at once, on this machine or on all of a cluster's workers."""
    if settings.broker_url is None:
        return steps.pending_batches(settings)
    finest = _cut(settings, MOST_TASKS)
    if len(finest) <= 1:  # Asking the workers takes seconds, and so little work would not be shared anyway.
        return finest
    from shadowsettle.orchestration.broker import count_slots

    return _cut(settings, min(max(count_slots(settings), settings.workers), MOST_TASKS))


def _cut(settings: Settings, slots: int) -> list[list[int]]:
    return steps.pending_batches(settings.model_copy(update={"workers": slots}))
