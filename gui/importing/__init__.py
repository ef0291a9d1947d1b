"""Reading a planner's own spreadsheet, with a chance to see and correct what was understood."""

from gui.importing.steps import import_spreadsheet, refresh_orders

__all__ = ["import_spreadsheet", "refresh_orders"]
