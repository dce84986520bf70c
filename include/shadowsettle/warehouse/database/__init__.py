"""The PostgreSQL server: starting it, connecting to it, and copying rows into it."""
