"""The kinds of table that planners keep, and what each says about the shop."""
