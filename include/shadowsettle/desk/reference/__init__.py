"""Changes to reference data. Each becomes a small file, which lands like any other."""
