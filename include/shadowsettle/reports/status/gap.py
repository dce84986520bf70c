"""What each part of the status reports."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Gap:
    what: str
    step: str | None = None  # None for a remark: nothing can be done, or nothing need be
