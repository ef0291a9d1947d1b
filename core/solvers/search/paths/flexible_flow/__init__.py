"""Makespan where every job passes the same stages, on one of several machines in each."""
