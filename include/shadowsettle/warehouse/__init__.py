"""PostgreSQL and dbt: the server, its migrations, builds and exports."""
