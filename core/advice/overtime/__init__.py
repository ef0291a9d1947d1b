"""Overtime is found from the top down: allow all of it, and then take away what saves least."""
