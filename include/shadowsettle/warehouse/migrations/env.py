"""Alembic's entry point. `migrate` hands it a connection that is inside a transaction."""

from alembic import context

connection = context.config.attributes["connection"]
connection.connection.driver_connection.execute("create schema if not exists ops")
context.configure(connection=connection, version_table_schema="ops")
context.run_migrations()
