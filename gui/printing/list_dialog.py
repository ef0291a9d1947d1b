"""Choosing the work lists: for whom, for which day or shift, and with which columns."""

import json
from contextlib import suppress
from typing import Any, Literal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLabel,
    QListWidgetItem,
    QWidget,
)

from core.io.export.list_periods import day_period, hours_text, list_days, shift_periods
from core.io.export.options import LIST_KINDS, ListChoice
from core.io.export.work_lists import WorkLists
from core.language import date_text, joined, marked, marked_as, tr, tr_as, tr_count
from core.model import ShopProblem, ShopSchedule
from gui.printing.language_box import PaperLanguageBox
from gui.tick_list import TickList
from gui.user_files import user_settings

COLUMNS_KEY, DAY_KEY = "work_lists/columns", "work_lists/for_a_day"
KIND_NAMES = {
    "machine": marked("Machines"),
    "supplier": marked("Suppliers"),
    "person": marked("People and tools"),
}
Use = Literal["print", "export"]
# The dialog's title, and its button.
WORDS_FOR: dict[Use, tuple[str, str]] = {
    "print": (marked("Print the work lists"), marked_as("verb", "Print…")),
    "export": (marked("Export the work lists"), marked_as("verb", "Export…")),
}


def remembered_columns() -> dict[str, bool]:
    """Those that the planner has ticked or unticked, in any project, by their English titles."""
    with suppress(ValueError, TypeError):
        return dict(json.loads(str(user_settings().value(COLUMNS_KEY, "{}"))))
    return {}


class ListDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        use: Use,
        problem: ShopProblem,
        plan: ShopSchedule,
        lists: WorkLists,
        published: ShopSchedule | None,
    ) -> None:
        super().__init__(parent)
        title, button = WORDS_FOR[use]
        self.setWindowTitle(tr(title))
        self._problem, self._lists, self._published = problem, lists, published
        self.kind = _combo([(tr("Everyone"), LIST_KINDS)])
        for kind in (kinds := [kind for kind in LIST_KINDS if kind in lists.kinds]):
            self.kind.addItem(tr(KIND_NAMES[kind]), (kind,))
        self.day = _combo(
            [(tr("All open work"), None), *((date_text(d, "Mon 1 Mar"), d) for d in list_days(problem, plan))]
        )
        self.shift = _combo([])
        self.only_changes = QCheckBox(tr("Only what changed since the last hand-out"))
        self.only_changes.setEnabled(published is not None)
        self.only_changes.setToolTip("" if published is not None else tr("No plan has been handed out yet."))
        self.columns = TickList()
        are_shown = lists.columns | remembered_columns()
        for name, title in lists.column_titles().items():
            item = QListWidgetItem(title, self.columns)
            item.setData(Qt.ItemDataRole.UserRole, name)
            item.setCheckState(Qt.CheckState.Checked if are_shown[name] else Qt.CheckState.Unchecked)
        self.language = PaperLanguageBox()
        self.count = QLabel()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go = buttons.addButton(tr(button), QDialogButtonBox.ButtonRole.AcceptRole)
        form = QFormLayout(self)
        for label, field in (
            (tr_as("whose work lists to make", "&For"), self.kind),
            (tr("&Day"), self.day),
            (tr_as("working hours", "&Shift"), self.shift),
        ):
            form.addRow(label, field)
        form.addRow("", self.only_changes)
        form.addRow(tr("&Columns"), self.columns)
        form.addRow(tr_as("of the papers", "&Language"), self.language)
        form.addRow("", self.count)
        form.addRow(buttons)
        self.go.setDefault(True)
        form.setRowVisible(self.kind, len(kinds) > 1)
        form.setRowVisible(self.day, self.day.count() > 1)
        form.setRowVisible(self.shift, self.day.count() > 1 and bool(problem.calendars))
        if user_settings().value(DAY_KEY, False, bool) and self.day.count() > 1:
            self.day.setCurrentIndex(1)
        self._offer_shifts()
        self.day.currentIndexChanged.connect(self._offer_shifts)
        for signal in (
            self.kind.currentIndexChanged,
            self.shift.currentIndexChanged,
            self.only_changes.toggled,
        ):
            signal.connect(self._show_count)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

    @property
    def choice(self) -> ListChoice:
        period = self.shift.currentData()
        since = self._published if self.only_changes.isChecked() else None
        return ListChoice(tuple(self.kind.currentData()), period and tuple(period), self._ticks(), since)

    def accept(self) -> None:
        usual, ticks = self._lists.columns, self._ticks()
        others = {title: is_shown for title, is_shown in remembered_columns().items() if title not in usual}
        changed = {title: is_shown for title, is_shown in ticks.items() if is_shown != usual[title]}
        user_settings().setValue(COLUMNS_KEY, json.dumps(others | changed))
        user_settings().setValue(DAY_KEY, self.day.currentIndex() > 0)
        self.language.remember()
        super().accept()

    def _ticks(self) -> dict[str, bool]:
        items = map(self.columns.item, range(self.columns.count()))
        return {
            item.data(Qt.ItemDataRole.UserRole): item.checkState() == Qt.CheckState.Checked for item in items
        }

    def _offer_shifts(self) -> None:
        problem, day = self._problem, self.day.currentData()
        self.shift.blockSignals(True)
        self.shift.clear()
        self.shift.addItem(tr("All shifts"), day and day_period(problem, day))
        for period in shift_periods(problem, day) if day else ():
            self.shift.addItem(hours_text(problem, period), period)
        self.shift.blockSignals(False)
        self.shift.setEnabled(self.shift.count() > 1)
        self._show_count()

    def _show_count(self) -> None:
        sizes = self._lists.sizes(self.choice)
        if sizes:
            lists = tr_count("{count} list", "{count} lists", len(sizes))
            self.count.setText(joined([lists, tr_count("{count} row", "{count} rows", sum(sizes))]))
        elif self.only_changes.isChecked():
            self.count.setText(tr("Nothing has changed on these lists."))
        else:
            self.count.setText(tr("There is no work at that time."))
        self.go.setEnabled(bool(sizes))


def _combo(items: list[tuple[str, Any]]) -> QComboBox:
    box = QComboBox()
    for text, data in items:
        box.addItem(text, data)
    return box
