"""The time and memory of every feature, beside an earlier release and the peers."""
