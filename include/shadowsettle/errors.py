"""Errors whose message is written for the user."""


class ShadowsettleError(Exception):
    """A step failed. The command line prints the message and exits with 1."""


class UsageError(ShadowsettleError):
    """A command or a setting is wrong. The command line prints the message and exits with 2."""
