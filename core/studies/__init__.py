"""Generators, method comparisons, parameter studies and trade-off curves."""
