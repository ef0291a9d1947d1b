"""The list of what is wrong with the data. A click goes to the cell."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from core.language import tr, tr_count
from core.model import Issue
from gui.document import Document
from gui.editors.looks import fault_icon, quiet_label, tooltip
from gui.editors.review import Review

MOST_LISTED = 300


class IssuesPanel(QWidget):
    count_changed = Signal(int)
    issue_chosen = Signal(object)

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._review = Review.of(document)
        self._listed: list[Issue] = []
        self.count = 0
        self.list = QListWidget()
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setAccessibleName(tr("Issues"))
        self.list.setSpacing(2)
        self.list.setWordWrap(True)
        self.list.setIconSize(QSize(14, 14))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemClicked.connect(self._choose)
        self.list.itemActivated.connect(self._choose)
        self._none = quiet_label(tr("No issues: the data is ready to plan."))
        self._none.setAlignment(Qt.AlignmentFlag.AlignCenter)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self._none)
        column.addWidget(self.list)
        self._review.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        issues, scrolled = self._review.issues, self.list.verticalScrollBar().value()
        self._listed = issues[:MOST_LISTED]
        self.list.clear()
        for issue in self._listed:
            QListWidgetItem(fault_icon(), str(issue), self.list).setToolTip(tooltip(str(issue)) or "")
        if len(issues) > MOST_LISTED:
            more = tr_count(
                "… and {count} more issue, which is marked in its table.",
                "… and {count} more issues, which are marked in their tables.",
                len(issues) - MOST_LISTED,
            )
            QListWidgetItem(more, self.list).setFlags(Qt.ItemFlag.NoItemFlags)
        self.list.doItemsLayout()
        self.list.verticalScrollBar().setValue(scrolled)
        self.list.setVisible(bool(issues))
        self._none.setVisible(not issues)
        if len(issues) != self.count:
            self.count = len(issues)
            self.count_changed.emit(self.count)

    def _choose(self, item: QListWidgetItem) -> None:
        if (row := self.list.row(item)) < len(self._listed):
            self.issue_chosen.emit(self._listed[row])
