"""The model that turns signals into the chance that a tie is real, and its fitted curves."""
