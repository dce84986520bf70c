"""The dbt project: finding it, parsing it, checking it and calling dbt on it."""
