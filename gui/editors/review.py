"""A document's issues by cell, found a moment after each edit so that typing never waits for them."""

from collections import Counter

from PySide6.QtCore import QObject, QTimer, Signal

from core.editing.cell_issues import Cell, Locator
from core.model import Issue, ShopProblem
from gui.background import Task
from gui.document import Document, issues_of
from gui.notation import system_notation

DELAY_MS = 150
MOST_ORDERS_AT_ONCE = 500  # More would hold up the next key, so they are checked on another thread.


class Review(QObject):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.issues: list[Issue] = []
        self.by_cell: dict[Cell, list[Issue]] = {}
        self.by_table: Counter[str] = Counter()
        self._task: Task | None = None
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self._begin)
        document.problem_changed.connect(self._timer.start)
        self._update()

    @staticmethod
    def of(document: Document) -> "Review":
        """The one that all of a document's editors share."""
        return document.findChild(Review) or Review(document)

    def cell_of(self, issue: Issue) -> Cell | None:
        """None also for an issue that has been mended since it was listed."""
        if self._timer.isActive() or self._task is not None:
            self._update()
        return next((cell for cell, issues in self.by_cell.items() if issue in issues), None)

    def text_at(self, cell: Cell) -> str:
        return "\n".join(f"{issue.message} {issue.remedy}".strip() for issue in self.by_cell.get(cell, ()))

    def _begin(self) -> None:
        project = self._document.project
        if self._task is not None:
            self._timer.start()
        elif isinstance(project.problem, ShopProblem) and len(project.problem.jobs) > MOST_ORDERS_AT_ONCE:
            self._task = Task(lambda: (project, issues_of(project)), self)
            self._task.finished.connect(self._finish)
            self._task.start()
        else:
            self._update()

    def _finish(self) -> None:
        task, self._task = self._task, None
        assert task is not None
        task.deleteLater()
        if self._document.adopt_issues(*task.outcome()):
            self._update()

    def _update(self) -> None:
        self._timer.stop()
        if not self.issues and not self._document.issues:
            return
        locator = Locator(self._document.project, system_notation())
        self.issues, self.by_cell, self.by_table = self._document.issues, {}, Counter()
        for issue in self.issues:
            if cell := locator.cell_of(issue):
                self.by_cell.setdefault(cell, []).append(issue)
                self.by_table[cell.table] += 1
        self.changed.emit()
