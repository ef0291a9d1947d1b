"""The chart and the machines' work lists, on paper and in files."""

from gui.printing.commands import export_chart, export_work_lists, print_chart, print_work_lists

__all__ = ["export_chart", "export_work_lists", "print_chart", "print_work_lists"]
