"""What today's order list would change, to be accepted or not."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from core.io.importing.refresh import refresh
from core.model import ShopProblem, find_issues
from gui.background import run_with_progress
from gui.importing.widgets import ListView, plain_label
from gui.wording import count_text

BACK = 2  # Beside accepted and rejected: the planner wants to see how the file was read.
Buttons = QDialogButtonBox
_KINDS = ("New", "Changed", "Gone")
_MOST_NOTES = 6


class RefreshDialog(QDialog):
    def __init__(
        self,
        parent: QWidget | None,
        path: Path,
        old: ShopProblem,
        read: ShopProblem,
        fields: set[str],
        remarks: Sequence[str] | None = None,
    ) -> None:
        """`remarks` are the importer's. There are none for a file in Linewright's own layout."""
        super().__init__(parent)
        self.setWindowTitle(f"Refresh the orders from {path.name}")
        self._old, self._read, self._fields, self._remarks = old, read, fields, remarks or ()
        self.headline, self.notes = plain_label(is_bold=True), plain_label()
        self.changes = ListView(("", "Order", "Details"))
        self.take_steps, self.keep_gone = QCheckBox(), QCheckBox("Keep the orders that are not in the file")
        buttons = Buttons(Buttons.StandardButton.Cancel)
        self.accept_button = buttons.addButton("Accept the changes", Buttons.ButtonRole.AcceptRole)
        self.back_button = buttons.addButton("See how the file was read…", Buttons.ButtonRole.ResetRole)
        self.back_button.setVisible(remarks is not None)
        self.back_button.clicked.connect(lambda: self.done(BACK))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (self.headline, self.changes, self.take_steps, self.keep_gone, self.notes, buttons):
            layout.addWidget(widget)
        self.accept_button.setDefault(True)
        self.resize(860, 520)
        self._compare()
        differing = count_text(len(self.refreshed.other_steps), "order")
        self.take_steps.setText(f"Also take the file's steps and times, which differ for {differing}")
        self.take_steps.setVisible(bool(self.refreshed.other_steps))
        self.keep_gone.setVisible(any(change.kind == "Gone" for change in self.refreshed.changes))
        self.take_steps.toggled.connect(self._compare)
        self.keep_gone.toggled.connect(self._compare)

    def _compare(self) -> None:
        wishes = self.take_steps.isChecked(), self.keep_gone.isChecked()
        compared = run_with_progress(
            self.parentWidget(),
            "Comparing the orders…",
            lambda _: (
                new := refresh(self._old, self._read, self._fields, *wishes),
                find_issues(new.problem),
            ),
        )
        assert compared is not None  # It never asks its monitor, so it cannot be cancelled.
        self.refreshed, issues = compared
        changes = sorted(self.refreshed.changes, key=lambda change: _KINDS.index(change.kind))
        counts = Counter(change.kind for change in changes)
        same = len(self._old.jobs) - counts["Changed"] - counts["Gone"]
        parts = [*(f"{counts[kind]:,} {kind.lower()}" for kind in _KINDS), f"{same:,} unchanged"]
        self.headline.setText(f"Orders: {', '.join(parts)}." if changes else "No order has changed.")
        self.changes.show_rows(changes)
        notes = [f"The data will have {count_text(len(issues), 'issue')} to mend. {i}" for i in issues[:1]]
        notes += [*self.refreshed.notes, *self._remarks]
        lines = ["Machines, routings, shifts and pins stay as they are.", *notes[:_MOST_NOTES]]
        self.notes.setText("\n".join(line[:300] for line in lines))
        self.accept_button.setEnabled(bool(changes))
