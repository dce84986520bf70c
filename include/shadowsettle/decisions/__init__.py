"""People's decisions. Each is recorded in ops with who and when, and the next build applies it."""

from shadowsettle.decisions.message_exceptions import ignore_chosen_exceptions, ignore_exceptions
from shadowsettle.decisions.requests import request_estimates, request_net_demand
from shadowsettle.decisions.reviews import review_volume
from shadowsettle.decisions.statements import choose_statement
from shadowsettle.decisions.usage_factors import override_usage_factor

__all__ = [
    "choose_statement",
    "ignore_chosen_exceptions",
    "ignore_exceptions",
    "override_usage_factor",
    "request_estimates",
    "request_net_demand",
    "review_volume",
]
