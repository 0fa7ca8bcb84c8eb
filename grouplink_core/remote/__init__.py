"""Opening what an address names, for the readers and the writers. Each is imported when needed."""
