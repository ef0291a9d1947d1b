"""Linewright without its window."""
