"""Graphs in memory: their connected components, and building large ones of Python objects."""
