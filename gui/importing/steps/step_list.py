"""The steps of one table, in the order in which they are done."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal, SignalInstance
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QMenu,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from core.io.importing.recipe import TableRecipe
from core.language import tr, tr_as
from gui.icons import icon
from gui.importing.steps.catalogue import GROUPS, Entry
from gui.importing.widgets import as_tip, error_background, plain_label


class StepList(QWidget):
    adding = Signal(object)  # An `Entry`.
    changing = Signal(int)
    removing = Signal(int)
    selected = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.title = plain_label(is_bold=True)
        self.steps = QListWidget()
        self.steps.setAccessibleName(tr_as("of an import, each changes a table", "Steps"))
        self.steps.setWordWrap(True)
        self.steps.setSpacing(1)
        self.steps.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.steps.currentRowChanged.connect(self.selected)
        self.steps.itemDoubleClicked.connect(lambda: self.changing.emit(self.steps.currentRow()))
        self.menu = step_menu(self, GROUPS, self.adding)
        self.add_button = QPushButton(icon("plus"), tr("&Add a step"), autoDefault=False)
        self.add_button.setMenu(self.menu)
        self.change_button = QPushButton(tr("Change…"), autoDefault=False)
        self.change_button.clicked.connect(lambda: self.changing.emit(self.steps.currentRow()))
        self.remove_button = QPushButton(tr("Remove"), autoDefault=False)
        self.remove_button.clicked.connect(lambda: self.removing.emit(self.steps.currentRow()))
        delete = QShortcut(QKeySequence.StandardKey.Delete, self.steps, self.remove_button.click)
        delete.setContext(Qt.ShortcutContext.WidgetShortcut)
        buttons = QHBoxLayout()
        for button in (self.add_button, self.change_button, self.remove_button):
            buttons.addWidget(button, 2 if button is self.add_button else 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.title)
        layout.addWidget(self.steps)
        layout.addLayout(buttons)

    @property
    def done(self) -> int:
        """How many steps lead up to the selected one, with that one."""
        return self.steps.currentRow() + 1 or self.steps.count()

    def show_steps(self, table: TableRecipe, failed: int | None) -> None:
        """Selects the last step, or the one that cannot be done."""
        self.title.setText(tr("Steps for '{table}'", table=table.name))
        self.steps.blockSignals(True)
        self.steps.clear()
        for index, step in enumerate(table.query.steps):
            item, evidence = QListWidgetItem(step.describe(), self.steps), table.evidence_for(step)
            is_guess = evidence.is_guess
            font = item.font()
            font.setItalic(is_guess)
            item.setFont(font)
            item.setIcon(
                icon("alert-circle" if index == failed else "help-circle-outline" if is_guess else "check")
            )
            item.setToolTip(as_tip(evidence.reason))
            if index == failed:
                item.setBackground(error_background(self.palette()))
        self.steps.setCurrentRow(self.steps.count() - 1 if failed is None else failed)
        self.steps.blockSignals(False)


def step_menu(parent: QWidget, groups: Sequence[Sequence[Entry]], chosen: SignalInstance) -> QMenu:
    menu = QMenu(parent, toolTipsVisible=True)
    for group in groups:
        menu.addSeparator()
        for entry in group:
            menu.addAction(f"{tr(entry.title)}…", partial(chosen.emit, entry)).setToolTip(tr(entry.example))
    return menu
