"""The paper's baselines and ablations, repeated on any labelled file. See docs/experiments.md."""
