"""What today's order list would change. Each change can be declined."""

from collections import Counter

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from core.io.importing.refresh import CHANGE_NAMES, CHANGED, GONE, NEW, Refresh
from core.language import format_number, tr, tr_as, tr_count
from core.model import ShopProblem, find_issues
from gui.importing.widgets import ListView, plain_label

BACK = 2  # Beside accepted and rejected: the planner wants to see how the file was read.
Buttons = QDialogButtonBox
_MOST_NOTES = 6


class RefreshDialog(QDialog):
    def __init__(self, parent: QWidget | None, title: str, refresh: Refresh, can_go_back: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Refresh the orders from {files}", files=title))
        self.refresh = refresh
        self.headline, self.notes = plain_label(is_bold=True), plain_label()
        self.changes = QTreeWidget()
        self.changes.setRootIsDecorated(False)
        self.changes.setUniformRowHeights(True)
        self.changes.setHeaderLabels(
            [tr_as("heading of tick boxes: take this change", "Accept"), tr("Order"), tr("Details")]
        )
        self.passed_over = ListView((tr_as("heading: parts of a file", "Not read"),))
        self.passed_over.show_rows([(line,) for line in refresh.passed_over])
        self.take_operations = QCheckBox(
            tr_count(
                "Also take the file's operations, which differ for {count} order",
                "Also take the file's operations, which differ for {count} orders",
                len(refresh.other_operations),
            )
        )
        self.keep_gone = QCheckBox(tr("Keep the orders that are not in the file"))
        buttons = Buttons(Buttons.StandardButton.Cancel)
        self.accept_button = buttons.addButton(tr("Accept the ticked changes"), Buttons.ButtonRole.AcceptRole)
        self.back_button = buttons.addButton(tr("See how the file was read…"), Buttons.ButtonRole.ResetRole)
        self.back_button.setVisible(can_go_back)
        self.back_button.clicked.connect(lambda: self.done(BACK))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(self.headline)
        layout.addWidget(self.changes, 3)
        layout.addWidget(self.passed_over, 1)
        for widget in (self.take_operations, self.keep_gone, self.notes, buttons):
            layout.addWidget(widget)
        self.accept_button.setDefault(True)
        self.resize(860, 520)
        self.passed_over.setVisible(bool(refresh.passed_over))
        self.take_operations.setVisible(bool(refresh.other_operations))
        self.keep_gone.setVisible(any(change.kind == GONE for change in refresh.changes))
        self.take_operations.toggled.connect(self._compare_again)
        self.keep_gone.toggled.connect(self._tick_gone)
        self._show_changes(set())

    def applied(self) -> ShopProblem:
        declined = self._declined()
        return self.refresh.applied([change for change in self.refresh.changes if change.key in declined])

    def _declined(self) -> set[tuple[str, str]]:
        pairs = zip(self.refresh.changes, self._items, strict=True)
        return {change.key for change, item in pairs if item.checkState(0) != Qt.CheckState.Checked}

    def _compare_again(self, take_operations: bool) -> None:
        declined = self._declined()
        self.refresh = Refresh(self.refresh.old, self.refresh.order_list, take_operations)
        self._show_changes(declined)

    def _tick_gone(self, is_kept: bool) -> None:
        for change, item in zip(self.refresh.changes, self._items, strict=True):
            if change.kind == GONE:
                item.setCheckState(0, Qt.CheckState.Unchecked if is_kept else Qt.CheckState.Checked)

    def _show_changes(self, declined: set[tuple[str, str]]) -> None:
        refresh = self.refresh
        self.changes.clear()
        self._items = [
            QTreeWidgetItem([tr(CHANGE_NAMES[change.kind]), change.order, change.details])
            for change in refresh.changes
        ]
        for change, item in zip(refresh.changes, self._items, strict=True):
            item.setCheckState(
                0, Qt.CheckState.Unchecked if change.key in declined else Qt.CheckState.Checked
            )
        self.changes.addTopLevelItems(self._items)
        for column in range(self.changes.columnCount()):
            self.changes.resizeColumnToContents(column)
        counts = Counter(kind for kind, _ in {(change.kind, change.order) for change in refresh.changes})
        same = len(refresh.old.job_by_id.keys() - {change.order for change in refresh.changes})
        new, changed, gone = (format_number(counts[kind]) for kind in (NEW, CHANGED, GONE))
        # Translators: Each placeholder is a number. Orders are gone if today's file no longer lists them.
        headline = tr(
            "New orders: {new}. Changed: {changed}. Gone: {gone}. Unchanged: {same}.",
            new=new,
            changed=changed,
            gone=gone,
            same=format_number(same),
        )
        self.headline.setText(headline if refresh.changes else tr("No order has changed."))
        issues = find_issues(refresh.applied())
        warning = tr_count(
            "The data will have {count} issue to correct.",
            "The data will have {count} issues to correct.",
            len(issues),
        )
        notes = [f"{warning} {issue}" for issue in issues[:1]]
        notes += [*refresh.notes, *refresh.order_list.remarks]
        lines = [
            tr("Machines, shifts, pins and what you have set by hand stay as they are."),
            *notes[:_MOST_NOTES],
        ]
        self.notes.setText("\n".join(line[:300] for line in lines))
