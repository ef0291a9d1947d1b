"""What will be planned, and what a reading found wrong, passed over or took for granted."""

from PySide6.QtWidgets import QTabWidget, QWidget

from core.io.importing.applying.apply import Reading
from core.io.importing.options import UNUSED
from core.language import format_number, tr
from core.model import ShopProblem
from gui.importing.overview_panel import OverviewPanel
from gui.importing.widgets import ListView

_KEPT = ("orders", "routings", "grid", "products", "machines", "details")


class FindingsTabs(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        self.overview = OverviewPanel()
        self.addTab(self.overview, tr("What will be planned"))
        self.skipped = ListView((tr("Order"), tr("Why")))
        self.errors = ListView((tr("Where"), tr("What is wrong")))
        self.columns = ListView((tr("Sheet"), tr("Column"), tr("What happens to it")))
        self.rows = ListView((tr("Sheet"), tr("Row"), tr("Why"), tr("What is in the row")))
        self.notes = ListView((tr("Note"),))
        self.notes.horizontalHeader().hide()
        self._titles = {
            self.errors: tr("Errors"),
            self.skipped: tr("Orders left out"),
            self.columns: tr("Not used"),
            self.rows: tr("Rows left out"),
            self.notes: tr("Notes"),
        }
        for view, title in self._titles.items():
            self.addTab(view, title)

    def show_reading(self, reading: Reading, planned: ShopProblem | None) -> None:
        findings = reading.findings
        self.skipped.show_rows(findings.skipped)
        self.errors.show_rows([(issue.place, f"{issue.message} {issue.remedy}") for issue in findings.issues])
        columns = [
            (
                part.name,
                column.label,
                tr("Kept, and exported with the plan") if part.kind in _KEPT else tr("Ignored"),
            )
            for part, column in reading.unused_columns()
        ]
        sheets = [(p.name, tr("The whole sheet"), tr("Ignored")) for p in reading.parts if p.kind == UNUSED]
        self.columns.show_rows(columns + sheets)
        self.rows.show_rows([(r.sheet, str(r.row), r.reason, r.text) for r in findings.left_out])
        self.notes.show_rows([(note,) for note in findings.notes])
        is_refresh, had_errors = findings.is_refresh, self.isTabVisible(self.indexOf(self.errors))
        filled: list[QWidget] = [view for view in self._titles if view.lines.rows]
        if not is_refresh:
            filled.insert(1 if findings.issues else 0, self.overview)
        current = self.currentWidget()
        self.setTabVisible(0, not is_refresh)
        for index, (view, title) in enumerate(self._titles.items(), 1):
            self.setTabText(index, f"{title} ({format_number(len(view.lines.rows))})")
            self.setTabVisible(index, view in filled)
        if planned is None:
            self.overview.show_waiting(reading)
        else:
            self.overview.show_problem(reading, planned)
        if filled and (findings.issues or had_errors or current not in filled):
            self.setCurrentWidget(filled[0])
        self.setVisible(bool(filled))
