"""Builds that publish nothing: `verify`, `plan` and dbt in the development schemas."""
