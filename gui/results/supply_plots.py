"""The pages that plot people and tools, and stock, on the chart's time axis."""

from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from core.language import marked, tr
from gui.charts import GanttChart
from gui.charts.gantt import ChartOptions
from gui.charts.lazy import LazyRefresh
from gui.document import Document
from gui.results.plan_table import NO_PLAN

HINT = marked("Point at a graph to see its figures. Ctrl+wheel zooms.")


class _PlotPage(QWidget):
    def __init__(self, document: Document, rows: str, purpose: str) -> None:
        super().__init__()
        self._document, self._options = document, ChartOptions(rows)
        self.chart = GanttChart()
        self.chart.canvas.empty_text = tr(NO_PLAN)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(QLabel(f"{purpose} {tr(HINT)}", margin=7, wordWrap=True))
        layout.addWidget(self.chart, 1)
        self.setFocusProxy(self.chart.canvas)
        self._lazy = LazyRefresh(self, self._refresh, document.result_changed)

    def _refresh(self) -> None:
        self.chart.show_plan(self._document.planned_problem, self._document.result, self._options)


class StaffingPlots(_PlotPage):
    def __init__(self, document: Document) -> None:
        super().__init__(
            document, "staffing", tr("How many people and tools the plan needs, and how many are on duty.")
        )


class StockPlots(_PlotPage):
    def __init__(self, document: Document) -> None:
        super().__init__(
            document, "stock", tr("The stock of each material, as the plan uses and produces it.")
        )
