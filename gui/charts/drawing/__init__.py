"""Paints a Gantt chart with a plain QPainter, so that the screen, paper and image files all show the same."""
