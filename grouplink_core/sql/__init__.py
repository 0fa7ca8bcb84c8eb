"""Running SQL on DuckDB: connections, scripts, Python functions and slices of tables."""
