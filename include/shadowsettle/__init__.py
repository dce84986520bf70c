"""Checks an electricity supplier's network, market and levy bills against its own meter data."""

__version__ = "0.2.0"
