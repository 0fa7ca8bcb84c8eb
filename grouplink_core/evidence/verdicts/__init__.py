"""Verdicts: the ties that each record keeps, and the values that are wrong on it."""
