"""Dispatch rules: plans built in one pass of plain Python, with nothing to compile."""
