"""Fits one new order into a standing plan. Promise and Rush order both begin at `fitting_in`."""
