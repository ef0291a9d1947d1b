"""Makespan on a line of single machines that all take the jobs in one order."""
