"""Checks an electricity supplier's network, market and levy bills against its own meter data."""

from shadowsettle import _aliases

__version__ = "0.2.0"

_aliases.install()
