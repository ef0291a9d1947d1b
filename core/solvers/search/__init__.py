"""Compiled local search: one general searcher for every rule, and faster ones for common shapes."""
