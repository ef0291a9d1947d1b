"""The Gantt chart and the convergence plot."""

from gui.charts.convergence import ConvergenceView
from gui.charts.gantt_chart import GanttChart, Target, link_time_axes
from gui.charts.plan_view import PlanView

__all__ = ["ConvergenceView", "GanttChart", "PlanView", "Target", "link_time_axes"]
