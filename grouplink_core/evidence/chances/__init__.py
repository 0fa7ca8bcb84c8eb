"""Chances: the model that turns signals into the chance that a tie is real."""
