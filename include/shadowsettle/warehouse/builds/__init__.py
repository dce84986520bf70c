"""Builds of the live marts and of snapshots: what each takes, runs and publishes."""
