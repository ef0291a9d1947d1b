"""Makespan in job shops, with or without a choice of machines."""
