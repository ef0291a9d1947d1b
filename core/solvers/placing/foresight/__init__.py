"""Looks ahead before work is placed, so that what is left can still be placed."""
