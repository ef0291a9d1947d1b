"""Annealing for every rule and measure.

A plan is a list of all operations, each with an option and a time before which it is held back. Decoding
appends them to their machines in that order. Hard limits are paid for, as `VIOLATION`, not enforced.
"""
