"""Making what Grouplink ships beside its code: the model and the knowledge. It is not installed."""
