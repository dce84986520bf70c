"""What stands between a home and checked bills."""

from shadowsettle.reports.status.printing import print_status

__all__ = ["print_status"]
