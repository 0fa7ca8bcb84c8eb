"""The method, free of Dagster."""
