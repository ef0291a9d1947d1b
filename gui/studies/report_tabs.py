"""A study's tables and charts, arranged on tabs."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from core.io.export.studies.report import Report, Table
from gui.studies.plot import StudyPlot
from gui.studies.table_view import TableView

Tabs = Mapping[str, tuple[str, str]]  # Each tab's table and chart, by title. It may have no chart.


class ReportTabs(QTabWidget):
    def __init__(self, tabs: Tabs) -> None:
        super().__init__()
        self.tables = {table: TableView() for table, _ in tabs.values()}
        self.plots = {chart: StudyPlot() for _, chart in tabs.values() if chart}
        for title, (table, chart) in tabs.items():
            self.addTab(
                stacked([self.tables[table], self.plots[chart]]) if chart else self.tables[table], title
            )

    def show_report(self, report: Report) -> None:
        """What the report does not have yet is emptied."""
        tables, charts = {t.title: t for t in report.tables}, {c.title: c for c in report.charts}
        for title, view in self.tables.items():
            view.show_table(tables.get(title) or Table(title, (), ()))
        for title, plot in self.plots.items():
            plot.show_chart(charts.get(title))


def stacked(widgets: Sequence[QWidget]) -> QSplitter:
    splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
    for widget in widgets:
        splitter.addWidget(widget)
    splitter.setSizes([440, 560])
    return splitter
