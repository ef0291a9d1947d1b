"""Make what is missing: the orders that would make the short materials, added in one click."""

from typing import cast

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
)

from core.io import making_words as words
from core.language import marked, tr
from core.missing.making import Making, make_missing_in, short_and_makeable
from core.model import InputError, ShopProblem
from core.model.time import number_text
from gui.results.table import Column, ResultTable, name_column, number_column
from gui.window.planning import is_ready_to_plan
from gui.window.project_window import ProjectWindow

TITLE = marked("Make what is missing")
SIZE = QSize(900, 480)
LIST_WIDTH = 190


def make_what_is_missing(window: ProjectWindow) -> None:
    if is_ready_to_plan(window):
        dialog = MissingDialog(window)
        dialog.exec()
        dialog.deleteLater()


class MissingDialog(QDialog):
    def __init__(self, window: ProjectWindow) -> None:
        super().__init__(window)
        self.setWindowTitle(tr(TITLE))
        self._window, self._problem = window, cast(ShopProblem, window.document.problem)
        self._making: Making | None = None
        self._ticks: dict[str, QListWidgetItem] = {}
        self.summary = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.materials, self.table = QListWidget(), ResultTable()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.add = buttons.addButton(tr("&Add the orders"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self._add_orders)
        buttons.rejected.connect(self.reject)
        self._lay_out(buttons)
        self._list(short_and_makeable(self._problem))
        self.materials.itemChanged.connect(self._work_out)
        self._work_out()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        self.table.setFrameShape(self.materials.frameShape())
        self.table.horizontalHeader().setStretchLastSection(True)
        self.materials.setMinimumWidth(LIST_WIDTH)
        self.materials.setSizeAdjustPolicy(QListWidget.SizeAdjustPolicy.AdjustToContents)
        self.materials.setToolTip(tr("Clear the box of a material that you do not want to make."))
        grid = QGridLayout(self)
        grid.addWidget(self.summary, 0, 0, 1, 2)
        grid.addWidget(QLabel(tr("Materials to make")), 1, 0)
        grid.addWidget(QLabel(tr("New orders")), 1, 1)
        grid.addWidget(self.materials, 2, 0)
        grid.addWidget(self.table, 2, 1)
        grid.addWidget(buttons, 3, 0, 1, 2)
        grid.setRowMinimumHeight(1, 2 * self.fontMetrics().height())
        grid.setRowStretch(2, 1)
        grid.setColumnStretch(1, 1)
        self.add.setDefault(True)
        self.resize(SIZE.boundedTo(self.screen().availableSize() - QSize(24, 64)))

    def _list(self, materials: list[str]) -> None:
        for name in materials:
            if name not in self._ticks:
                can_be_bought = self._problem.material_by_id[name].lead_time is not None
                text = tr("{material} (can also be bought)", material=name) if can_be_bought else name
                item = self._ticks[name] = QListWidgetItem(text)
                item.setCheckState(Qt.CheckState.Checked)
                self.materials.addItem(item)

    def _work_out(self) -> None:
        left_out = {name for name, item in self._ticks.items() if item.checkState() != Qt.CheckState.Checked}
        try:
            self._making = making = make_missing_in(self._window.document.project, left_out)
        except InputError as error:
            self._making = None
            self.summary.setText(str(error.issues[0]))
            self.table.fill([], [])
        else:
            self._list([*(each.material for each in making.orders), *making.linked])
            self.summary.setText("\n".join(words.summary_lines(making)))
            self.table.fill(_columns(making), range(len(making.orders)))
        self.add.setEnabled(self._making is not None and not self._making.is_empty)

    def _add_orders(self) -> None:
        if (making := self._making) is not None:
            document = self._window.document
            self.accept()
            project = replace(document.project, problem=making.problem)
            if project.result is not None and not project.result.has_plan:  # It only tells of the shortage.
                document.change(tr(TITLE), replace(project, result=None), None)
            else:
                document.change(tr(TITLE), project, document.planned_problem)
            self._window.announce(tr("The orders are added. Click Plan to plan them."))


def _columns(making: Making) -> list[Column]:
    orders = making.orders
    short, made = (np.array([getattr(each, key) for each in orders], float) for key in ("short", "made"))
    due = np.array([each.job.due for each in orders], float)
    is_urgent = np.array([words.is_needed_at_once(each) for each in orders], bool)
    return [
        name_column(tr("Order"), [each.job.id for each in orders]),
        name_column(tr("Material"), [each.material for each in orders]),
        # Translators: the quantity that is missing.
        number_column(tr("Shortage"), short, number_text),
        # Translators: the quantity that the new order makes.
        number_column(tr("To make"), made, number_text),
        Column(tr("Due"), lambda item: words.due_text(making, orders[item]), lambda: due, True, is_urgent),
        # Translators: the orders that need the material.
        name_column(tr("For orders"), [words.takers_text(each) for each in orders]),
    ]
