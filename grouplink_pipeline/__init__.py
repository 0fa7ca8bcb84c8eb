"""The Dagster assets and the command line. Only the command line and the definitions are public."""
