"""Packages on parallel lines (Sattarkhan 2023)."""
