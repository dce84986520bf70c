"""Reads one value: a number, a date, a local time, or any other cell."""
