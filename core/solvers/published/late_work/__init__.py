"""Weighted late work with a common due date (Xu and others 2015)."""
